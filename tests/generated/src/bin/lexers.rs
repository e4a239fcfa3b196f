tdfa_generated::definitions!(Lexer, "lexers");
