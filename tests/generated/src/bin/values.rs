tdfa_generated::definitions!(Parse, "values");
