// The rules of three lexers. Whatever includes this file defines `lexer!`.

lexer! {
    json,
    skip r"[ \t\r\n]+",
    literals { True "true" False "false" Null "null" OpenObject "{" CloseObject "}" OpenArray "[" CloseArray "]" Colon ":" Comma "," },
    patterns {
        Number r"-?(?:0|[1-9][0-9]*)(?:\.[0-9]+)?(?:[eE][-+]?[0-9]+)?"
        Text r#""(?:[^"\\\x00-\x1f]|\\["\\/bfnrt]|\\u[0-9a-fA-F]{4})*""#
    }
}

lexer! {
    veryl,
    skip r"[ \t\r\n]+",
    literals {
        AlwaysComb "always_comb" AlwaysFf "always_ff" As "as" Assign "assign" AsyncHigh "async_high" AsyncLow "async_low"
        Bit "bit" Case "case" Default "default" Else "else" Enum "enum" Export "export" F32 "f32" F64 "f64" For "for"
        Function "function" I32 "i32" I64 "i64" If "if" IfReset "if_reset" Import "import" In "in" Inout "inout"
        Input "input" Inst "inst" Interface "interface" Localparam "localparam" Logic "logic" Modport "modport"
        Module "module" Negedge "negedge" Output "output" Package "package" Parameter "parameter" Posedge "posedge"
        Ref "ref" Repeat "repeat" Return "return" Step "step" Struct "struct" SyncHigh "sync_high" SyncLow "sync_low"
        Tri "tri" U32 "u32" U64 "u64" Var "var"
        OpenBrace "{" CloseBrace "}" OpenBracket "[" CloseBracket "]" OpenParen "(" CloseParen ")" Colon ":" Path "::"
        Comma "," Semicolon ";" Dot "." Range ".." Arrow "->" Equals "=" Hash "#" Dollar "$"
    },
    patterns {
        Comment r"//[^\n]*|/\*[^*]*\*+(?:[^/*][^*]*\*+)*/"
        Based r"[0-9]*'[bodh]?[0-9a-fA-FxzXZ_]+"
        Number r"[0-9][0-9_]*(?:\.[0-9][0-9_]*)?(?:[eE][-+]?[0-9]+)?"
        Text r#""(?:[^"\\]|\\.)*""#
        Name r"[A-Za-z_][0-9A-Za-z_]*"
        Assignment r"(?:[-+*/%&|^]|<<<?|>>>?)="
        Operator r"[-+*/%&|^~!<>]|\*\*|<<<?|>>>?|[<>=!]=|[=!]=[=?]|&&|\|\||~[&|^]|\^~|[-+]:"
    }
}

lexer! {
    c,
    skip r"[ \t\r\n]+|//[^\n]*|/\*[^*]*\*+(?:[^/*][^*]*\*+)*/",
    literals {
        Alignas "alignas" Alignof "alignof" Asm "asm" Auto "auto" Bool "bool" Break "break" Case "case" Catch "catch"
        Char "char" Class "class" Const "const" Constexpr "constexpr" Continue "continue" Decltype "decltype"
        Default "default" Delete "delete" Do "do" Double "double" Else "else" Enum "enum" Explicit "explicit"
        Export "export" Extern "extern" False "false" Float "float" For "for" Friend "friend" Goto "goto" If "if"
        Inline "inline" Int "int" Long "long" Mutable "mutable" Namespace "namespace" New "new" Noexcept "noexcept"
        Nullptr "nullptr" Operator "operator" Private "private" Protected "protected" Public "public"
        Register "register" Return "return" Short "short" Signed "signed" Sizeof "sizeof" Static "static"
        Struct "struct" Switch "switch" Template "template" This "this" Throw "throw" True "true" Try "try"
        Typedef "typedef" Union "union" Unsigned "unsigned" Virtual "virtual" Void "void" While "while"
        OpenBrace "{" CloseBrace "}" OpenBracket "[" CloseBracket "]" OpenParen "(" CloseParen ")" Comma ","
        Semicolon ";" Colon ":" Path "::" Question "?" Dot "." Dots "..." Arrow "->" Equals "=" Plus "+" Minus "-"
        Star "*" Slash "/" Percent "%" Increment "++" Decrement "--" Less "<" Greater ">" Not "!" Tilde "~"
        Ampersand "&" Bar "|" Caret "^" And "&&" Or "||" Hash "#"
    },
    patterns {
        Name r"[\p{L}_][\p{L}0-9_]*"
        Integer r"(?:0[xX][0-9a-fA-F]+|[0-9]+)[uUlL]*"
        Real r"[0-9]+(?:\.[0-9]*(?:[eE][-+]?[0-9]+)?|[eE][-+]?[0-9]+)[fFlL]?"
        Character r"'(?:[^'\\\n]|\\.)+'"
        Text r#""(?:[^"\\\n]|\\.)*""#
        Assignment r"(?:[-+*/%&|^]|<<|>>)="
        Comparison r"[<>=!]="
        Shift r"<<|>>"
    }
}
