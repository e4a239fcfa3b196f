tdfa_generated::conformance!("table");
