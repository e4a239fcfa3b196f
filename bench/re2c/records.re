// The `records` workloads for re2c, with the same groups. Each record ends with a NUL, so these
// functions test for no end of input, which is re2c's fastest mode.
//
// A function returns whether the record matches, and then stores the start and end of each group.

#include <stddef.h>

typedef const unsigned char *Text;

#define GROUP(start, end) (*groups++ = (start), *groups++ = (end))
#define BEGIN Text YYCURSOR = record, YYMARKER

/*!re2c
    re2c:define:YYCTYPE = "unsigned char";
    re2c:yyfill:enable = 0;
    re2c:tags = 1;

    end = [\x00];
    digit = [0-9];
    hex = [0-9A-Fa-f];
    octet = "25" [0-5] | "2" [0-4] digit | "1" digit digit | [1-9]? digit;
    crlf = "\r\n";
*/

int re2c_uri_rfc3986(Text record, Text *groups) {
    BEGIN, s1, s2, u1, u2, l1, l2, a1, a2, n1, n2, p1, p2, b1, b2, r1, r2, q1, q2, f1, f2;
    /*!stags:re2c:uri format = "Text @@ = NULL;"; */
    /*!local:re2c:uri
        plain = [A-Za-z0-9._~!$&'()*+,;=-];
        escape = "%" hex hex;
        pchar = plain | escape | [:@];
        quad = octet ("." octet){3};
        piece = hex{1,4};
        colon = piece ":";
        low = colon piece | quad;
        six = colon{6} low
            | "::" colon{5} low
            | piece? "::" colon{4} low
            | (colon{0,1} piece)? "::" colon{3} low
            | (colon{0,2} piece)? "::" colon{2} low
            | (colon{0,3} piece)? "::" colon low
            | (colon{0,4} piece)? "::" low
            | (colon{0,5} piece)? "::" piece
            | (colon{0,6} piece)? "::";
        future = "v" hex+ "." (plain | ":")+;
        host = "[" @l1 (six | future) @l2 "]" | @a1 quad @a2 | @n1 (plain | escape)* @n2;
        authority = (@u1 (plain | escape | ":")* @u2 "@")? host (":" @p1 digit* @p2)?;
        segments = ("/" pchar*)*;
        trailer = (pchar | [/?])*;

        @s1 [A-Za-z] [A-Za-z0-9+.-]* @s2 ":"
        ("//" authority @b1 segments @b2 | @r1 "/"? (pchar+ segments)? @r2)
        ("?" @q1 trailer @q2)? ("#" @f1 trailer @f2)? end {
            GROUP(record, YYCURSOR - 1);
            GROUP(s1, s2); GROUP(u1, u2); GROUP(l1, l2); GROUP(a1, a2); GROUP(n1, n2);
            GROUP(p1, p2); GROUP(b1, b2); GROUP(r1, r2); GROUP(q1, q2); GROUP(f1, f2);
            return 1;
        }
        * { return 0; }
    */
}

int re2c_uri_simple(Text record, Text *groups) {
    BEGIN, s1, s2, a1, a2, p1, p2, q1, q2, f1, f2;
    /*!stags:re2c:simple format = "Text @@ = NULL;"; */
    /*!local:re2c:simple
        (@s1 [^:/?#\x00]+ @s2 ":")? ("//" @a1 [^/?#\x00]* @a2)? @p1 [^?#\x00]* @p2
        ("?" @q1 [^#\x00]* @q2)? ("#" @f1 [^\n\x00]* @f2)? end {
            GROUP(record, YYCURSOR - 1);
            GROUP(s1, s2); GROUP(a1, a2); GROUP(p1, p2); GROUP(q1, q2); GROUP(f1, f2);
            return 1;
        }
        * { return 0; }
    */
}

int re2c_http_head(Text record, Text *groups) {
    BEGIN, m1, m2, t1, t2, a1, a2, b1, b2, n1, n2, v1, v2;
    /*!stags:re2c:http format = "Text @@ = NULL;"; */
    /*!local:re2c:http
        token = [A-Za-z0-9!#$%&'*+.^_`|~-]+;

        @m1 token @m2 " " @t1 [!-~]+ @t2 " HTTP/" @a1 digit @a2 "." @b1 digit @b2 crlf
        (@n1 token @n2 ":" [ \t]* @v1 [^\r\n\x00]* @v2 crlf)* crlf end {
            GROUP(record, YYCURSOR - 1);
            GROUP(m1, m2); GROUP(t1, t2); GROUP(a1, a2); GROUP(b1, b2); GROUP(n1, n2);
            GROUP(v1, v2);
            return 1;
        }
        * { return 0; }
    */
}

int re2c_access_log(Text record, Text *groups) {
    BEGIN, a1, a2, b1, b2, c1, c2, d1, d2, e1, e2, f1, f2, g1, g2, h1, h2, i1, i2, j1, j2, k1, k2;
    /*!stags:re2c:access format = "Text @@ = NULL;"; */
    /*!local:re2c:access
        word = [^ \x00]+;
        inside = [^"\x00];

        @a1 word @a2 " " @b1 word @b2 " " @c1 word @c2 " [" @d1 [^\]\x00]+ @d2 "] \""
        @e1 [A-Z]+ @e2 " " @f1 [^ "\x00]+ @f2 " " @g1 inside+ @g2 "\" " @h1 digit{3} @h2 " "
        @i1 (digit+ | "-") @i2 " \"" @j1 inside* @j2 "\" \"" @k1 inside* @k2 "\"" end {
            GROUP(record, YYCURSOR - 1);
            GROUP(a1, a2); GROUP(b1, b2); GROUP(c1, c2); GROUP(d1, d2); GROUP(e1, e2);
            GROUP(f1, f2); GROUP(g1, g2); GROUP(h1, h2); GROUP(i1, i2); GROUP(j1, j2);
            GROUP(k1, k2);
            return 1;
        }
        * { return 0; }
    */
}

int re2c_timestamp(Text record, Text *groups) {
    BEGIN, a1, a2, b1, b2, c1, c2, d1, d2, e1, e2, f1, f2, g1, g2, z1, z2;
    /*!stags:re2c:time format = "Text @@ = NULL;"; */
    /*!local:re2c:time
        two = digit{2};

        @a1 digit{4} @a2 "-" @b1 two @b2 "-" @c1 two @c2 "T" @d1 two @d2 ":" @e1 two @e2 ":" @f1 two @f2
        ("." @g1 digit+ @g2)? @z1 ("Z" | [+-] two ":" two) @z2 end {
            GROUP(record, YYCURSOR - 1);
            GROUP(a1, a2); GROUP(b1, b2); GROUP(c1, c2); GROUP(d1, d2); GROUP(e1, e2);
            GROUP(f1, f2); GROUP(g1, g2); GROUP(z1, z2);
            return 1;
        }
        * { return 0; }
    */
}

int re2c_ipv4(Text record, Text *groups) {
    BEGIN, a1, a2, b1, b2, c1, c2, d1, d2;
    /*!stags:re2c:address format = "Text @@ = NULL;"; */
    /*!local:re2c:address
        @a1 octet @a2 "." @b1 octet @b2 "." @c1 octet @c2 "." @d1 octet @d2 end {
            GROUP(record, YYCURSOR - 1);
            GROUP(a1, a2); GROUP(b1, b2); GROUP(c1, c2); GROUP(d1, d2);
            return 1;
        }
        * { return 0; }
    */
}

int re2c_nmea_gga(Text record, Text *groups) {
    BEGIN, a1, a2, b1, b2, c1, c2, d1, d2, e1, e2, f1, f2, g1, g2, h1, h2, i1, i2, j1, j2, k1, k2;
    /*!stags:re2c:nmea format = "Text @@ = NULL;"; */
    /*!local:re2c:nmea
        angle = digit+ "." digit+;
        number = [0-9.]+;

        "$G" [NP] "GGA," @a1 digit{6} "." digit+ @a2 "," @b1 angle @b2 "," @c1 [NS] @c2 ","
        @d1 angle @d2 "," @e1 [EW] @e2 "," @f1 [0-8] @f2 "," @g1 digit+ @g2 "," @h1 number @h2 ","
        @i1 "-"? number @i2 ",M," @j1 "-"? number @j2 ",M," [^,\x00]* "," [^*\x00]* "*"
        @k1 [0-9A-F]{2} @k2 end {
            GROUP(record, YYCURSOR - 1);
            GROUP(a1, a2); GROUP(b1, b2); GROUP(c1, c2); GROUP(d1, d2); GROUP(e1, e2);
            GROUP(f1, f2); GROUP(g1, g2); GROUP(h1, h2); GROUP(i1, i2); GROUP(j1, j2);
            GROUP(k1, k2);
            return 1;
        }
        * { return 0; }
    */
}

int re2c_unicode_data(Text record, Text *groups) {
    BEGIN, a1, a2, b1, b2, c1, c2, d1, d2, e1, e2, f1, f2, g1, g2, h1, h2, i1, i2, j1, j2, k1, k2,
        l1, l2, m1, m2, n1, n2, o1, o2;
    /*!stags:re2c:unicode format = "Text @@ = NULL;"; */
    /*!local:re2c:unicode
        any = [^;\x00];

        @a1 [0-9A-Z]+ @a2 ";" @b1 any+ @b2 ";" @c1 any+ @c2 ";" @d1 digit+ @d2 ";" @e1 any+ @e2 ";"
        @f1 any* @f2 ";" @g1 digit* @g2 ";" @h1 digit* @h2 ";" @i1 [0-9/-]* @i2 ";" @j1 [NY] @j2 ";"
        @k1 any* @k2 ";" @l1 any* @l2 ";" @m1 any* @m2 ";" @n1 any* @n2 ";" @o1 any* @o2 end {
            GROUP(record, YYCURSOR - 1);
            GROUP(a1, a2); GROUP(b1, b2); GROUP(c1, c2); GROUP(d1, d2); GROUP(e1, e2);
            GROUP(f1, f2); GROUP(g1, g2); GROUP(h1, h2); GROUP(i1, i2); GROUP(j1, j2);
            GROUP(k1, k2); GROUP(l1, l2); GROUP(m1, m2); GROUP(n1, n2); GROUP(o1, o2);
            return 1;
        }
        * { return 0; }
    */
}

// re2c has no lazy repeat, so the message is greedy. That gives the same groups wherever the
// braces at the end hold no other brace, which the check of the results confirms.
int re2c_service_log(Text record, Text *groups) {
    BEGIN, a1, a2, b1, b2, c1, c2, d1, d2, e1, e2;
    /*!stags:re2c:service format = "Text @@ = NULL;"; */
    /*!local:re2c:service
        stamp = [^ \x00]+;
        context = ("[" [^\]\x00]* "]" | "(" [^)\x00]* ")") ": ";

        @a1 stamp " " stamp @a2 " " @b1 [DEFIW] @b2 [1-4] ": " @c1 context* @c2
        @d1 [^\n\x00]* @d2 " {" @e1 [^}\x00]* @e2 "}" end {
            GROUP(record, YYCURSOR - 1);
            GROUP(a1, a2); GROUP(b1, b2); GROUP(c1, c2); GROUP(d1, d2); GROUP(e1, e2);
            return 1;
        }
        * { return 0; }
    */
}

int re2c_version(Text record, Text *groups) {
    BEGIN, a1, a2, b1, b2, c1, c2, d1, d2, e1, e2;
    /*!stags:re2c:version format = "Text @@ = NULL;"; */
    /*!local:re2c:version
        label = [0-9A-Za-z.-]+;

        "v"? @a1 digit+ @a2 "." @b1 digit+ @b2 "." @c1 digit+ @c2 ("-" @d1 label @d2)? ("+" @e1 label @e2)? end {
            GROUP(record, YYCURSOR - 1);
            GROUP(a1, a2); GROUP(b1, b2); GROUP(c1, c2); GROUP(d1, d2); GROUP(e1, e2);
            return 1;
        }
        * { return 0; }
    */
}

int re2c_date(Text record, Text *groups) {
    BEGIN, a1, a2, b1, b2, c1, c2;
    /*!stags:re2c:date format = "Text @@ = NULL;"; */
    /*!local:re2c:date
        @a1 digit{4} @a2 "-" @b1 ("0" [1-9] | "1" [0-2]) @b2 "-" @c1 ("0" [1-9] | [12] digit | "3" [01]) @c2 end {
            GROUP(record, YYCURSOR - 1);
            GROUP(a1, a2); GROUP(b1, b2); GROUP(c1, c2);
            return 1;
        }
        * { return 0; }
    */
}

int re2c_uuid(Text record, Text *groups) {
    BEGIN, a1, a2, b1, b2, c1, c2, d1, d2, e1, e2;
    /*!stags:re2c:uuid format = "Text @@ = NULL;"; */
    /*!local:re2c:uuid
        four = [0-9a-f]{4};

        @a1 four{2} @a2 "-" @b1 four @b2 "-" @c1 four @c2 "-" @d1 four @d2 "-" @e1 four{3} @e2 end {
            GROUP(record, YYCURSOR - 1);
            GROUP(a1, a2); GROUP(b1, b2); GROUP(c1, c2); GROUP(d1, d2); GROUP(e1, e2);
            return 1;
        }
        * { return 0; }
    */
}

int re2c_identifier(Text record, Text *groups) {
    BEGIN, a1, a2, b1, b2, c1, c2;
    /*!stags:re2c:identifier format = "Text @@ = NULL;"; */
    /*!local:re2c:identifier
        @a1 [a-z] [0-9a-z_]* @a2 "::" @b1 [A-Z_a-z] [0-9A-Z_a-z]* @b2 ("#" @c1 digit+ @c2)? end {
            GROUP(record, YYCURSOR - 1);
            GROUP(a1, a2); GROUP(b1, b2); GROUP(c1, c2);
            return 1;
        }
        * { return 0; }
    */
}

// The rest of the line is taken as bytes in these two, since the input is known to be UTF-8.
int re2c_people_ru(Text record, Text *groups) {
    BEGIN, a1, a2, b1, b2, c1, c2, d1, d2, e1, e2;
    /*!stags:re2c:russian format = "Text @@ = NULL;"; */
    /*!local:re2c:russian
        capital = "\xD0" [\x81\x90-\xAF];
        small = "\xD0" [\xB0-\xBF] | "\xD1" [\x80-\x8F\x91];

        @a1 capital small+ @a2 " " @b1 capital small+ @b2 ", " @c1 digit{4} @c2 ", \xD0\xB3. "
        @d1 (capital | small | "-")+ @d2 ": " @e1 [^\n\x00]* @e2 end {
            GROUP(record, YYCURSOR - 1);
            GROUP(a1, a2); GROUP(b1, b2); GROUP(c1, c2); GROUP(d1, d2); GROUP(e1, e2);
            return 1;
        }
        * { return 0; }
    */
}

int re2c_people_zh(Text record, Text *groups) {
    BEGIN, a1, a2, b1, b2, c1, c2, d1, d2, e1, e2;
    /*!stags:re2c:chinese format = "Text @@ = NULL;"; */
    /*!local:re2c:chinese
        han = ("\xE4" [\xB8-\xBF] | [\xE5-\xE9] [\x80-\xBF]) [\x80-\xBF];
        comma = "\xEF\xBC\x8C";

        @a1 han+ @a2 comma @b1 digit{11} @b2 comma @c1 han+ @c2 @d1 digit+ @d2 "\xE5\x8F\xB7" comma
        @e1 [^\n\x00]* @e2 end {
            GROUP(record, YYCURSOR - 1);
            GROUP(a1, a2); GROUP(b1, b2); GROUP(c1, c2); GROUP(d1, d2); GROUP(e1, e2);
            return 1;
        }
        * { return 0; }
    */
}
