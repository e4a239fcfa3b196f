tdfa_generated::definitions!(Stream, "streams");
