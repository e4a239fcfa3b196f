tdfa_generated::conformance!("size");
