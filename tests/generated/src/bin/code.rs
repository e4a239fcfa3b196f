tdfa_generated::conformance!("code");
