tdfa_generated::conformance!("nfa");
