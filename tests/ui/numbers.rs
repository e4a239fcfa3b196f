macro_rules! each {
    ($($pattern:literal => $(#[$option:meta])? ($field:ty))*) => {$(
        const _: () = {
            #[derive(tdfa::Parse)]
            #[tdfa($pattern)]
            struct Value($(#[$option])? $field);
        };
    )*};
}

each! {
    "[0-9A-F]{4}" => (u16)
    r"(?:([[:xdigit:]]{2}):?)+" => (Vec<u8>)
    "[0-7]{3}" => (Option<u16>)
    "[01]+" => (std::num::NonZero<u8>)
    "[0-9A-Z]{4}" => (u32)
    r"(?i)0x(\w+)" => (u32)
    "(?:0x|0X)?([0-9]+)" => (u32)
    "[0-3][0-7][0-7]" => (u8)
    "0[0-7]+|[1-9][0-9]*" => (u32)
    "[0-9]+|0x[0-9a-f]+" => #[tdfa(radix = 16)] (u32)
    "-?0x([0-9a-f]+)" => #[tdfa(radix = 16)] (i32)
    "(?<sign>!?)a" => #[tdfa(flag)] (bool)
    b"(?s).{1,2}" => (u16)
    "[0-9a-f]{8}" => (f32)
    b"(?s).." => (u16)
    br"[\x00-\xff]{4}" => (f32)
    br"[\x01-\x0d]" => (u8)
    br"[\x80-\xff]+" => (u8)
    "0x[0-9a-f]+" => #[tdfa(radix = 16)] (u32)
    r"[0-9]+\.[0-9]+" => (i32)
    "-[0-9]+" => (u32)
    "on|off" => (bool)
    "[0-9]+" => #[tdfa(radix = 37)] (u32)
    "[0-9]+" => #[tdfa(radix = 16)] (f32)
    b"." => #[tdfa(big_endian)] (bool)
    b"." => #[tdfa(big_endian, little_endian)] (u8)
    b".{1,2}" => #[tdfa(big_endian)] (u16)
    b"..." => #[tdfa(little_endian)] (u16)
    b"..." => #[tdfa(little_endian)] (f32)
    b"..." => ([u8; 4])
    r"\d{4}" => ([u8; 4])
}

#[derive(tdfa::Lexer)]
enum Token {
    #[tdfa("#([0-9a-f]{6})")]
    Color(u32),
}

#[derive(tdfa::Lexer)]
enum Bases {
    #[tdfa("[0-9]+")]
    #[tdfa("0x([0-9a-f]+)")]
    Number(u32),
}

#[derive(tdfa::Lexer)]
enum OneBase {
    #[tdfa("[0-9]+")]
    #[tdfa("0x([0-9a-f]+)")]
    Number(#[tdfa(radix = 16)] u32),
}

fn main() {}
