// The `records` workloads for re2c, with the same groups. Each record ends with a NUL, so these
// functions test for no end of input, which is re2c's fastest mode.
//
// A function returns the summed lengths of all groups, or -1 if the record does not match.

#include <stddef.h>

typedef const unsigned char *Text;

#define SPAN(start, end) ((start) ? (end) - (start) : 0)
#define WHOLE (YYCURSOR - 1 - record)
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

long re2c_uri_rfc3986(Text record) {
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
            return WHOLE + (s2 - s1) + SPAN(u1, u2) + SPAN(l1, l2) + SPAN(a1, a2) + SPAN(n1, n2)
                + SPAN(p1, p2) + SPAN(b1, b2) + SPAN(r1, r2) + SPAN(q1, q2) + SPAN(f1, f2);
        }
        * { return -1; }
    */
}

long re2c_uri_simple(Text record) {
    BEGIN, s1, s2, a1, a2, p1, p2, q1, q2, f1, f2;
    /*!stags:re2c:simple format = "Text @@ = NULL;"; */
    /*!local:re2c:simple
        (@s1 [^:/?#\x00]+ @s2 ":")? ("//" @a1 [^/?#\x00]* @a2)? @p1 [^?#\x00]* @p2
        ("?" @q1 [^#\x00]* @q2)? ("#" @f1 [^\n\x00]* @f2)? end {
            return WHOLE + SPAN(s1, s2) + SPAN(a1, a2) + (p2 - p1) + SPAN(q1, q2) + SPAN(f1, f2);
        }
        * { return -1; }
    */
}

long re2c_http_head(Text record) {
    BEGIN, m1, m2, t1, t2, a1, a2, b1, b2, n1, n2, v1, v2;
    /*!stags:re2c:http format = "Text @@ = NULL;"; */
    /*!local:re2c:http
        token = [A-Za-z0-9!#$%&'*+.^_`|~-]+;

        @m1 token @m2 " " @t1 [!-~]+ @t2 " HTTP/" @a1 digit @a2 "." @b1 digit @b2 crlf
        (@n1 token @n2 ":" [ \t]* @v1 [^\r\n\x00]* @v2 crlf)* crlf end {
            return WHOLE + (m2 - m1) + (t2 - t1) + (a2 - a1) + (b2 - b1) + SPAN(n1, n2) + SPAN(v1, v2);
        }
        * { return -1; }
    */
}

long re2c_access_log(Text record) {
    BEGIN, a1, a2, b1, b2, c1, c2, d1, d2, e1, e2, f1, f2, g1, g2, h1, h2, i1, i2, j1, j2, k1, k2;
    /*!stags:re2c:access format = "Text @@ = NULL;"; */
    /*!local:re2c:access
        word = [^ \x00]+;
        inside = [^"\x00];

        @a1 word @a2 " " @b1 word @b2 " " @c1 word @c2 " [" @d1 [^\]\x00]+ @d2 "] \""
        @e1 [A-Z]+ @e2 " " @f1 [^ "\x00]+ @f2 " " @g1 inside+ @g2 "\" " @h1 digit{3} @h2 " "
        @i1 (digit+ | "-") @i2 " \"" @j1 inside* @j2 "\" \"" @k1 inside* @k2 "\"" end {
            return WHOLE + (a2 - a1) + (b2 - b1) + (c2 - c1) + (d2 - d1) + (e2 - e1) + (f2 - f1)
                + (g2 - g1) + (h2 - h1) + (i2 - i1) + (j2 - j1) + (k2 - k1);
        }
        * { return -1; }
    */
}

long re2c_timestamp(Text record) {
    BEGIN, a1, a2, b1, b2, c1, c2, d1, d2, e1, e2, f1, f2, g1, g2, z1, z2;
    /*!stags:re2c:time format = "Text @@ = NULL;"; */
    /*!local:re2c:time
        two = digit{2};

        @a1 digit{4} @a2 "-" @b1 two @b2 "-" @c1 two @c2 "T" @d1 two @d2 ":" @e1 two @e2 ":" @f1 two @f2
        ("." @g1 digit+ @g2)? @z1 ("Z" | [+-] two ":" two) @z2 end {
            return WHOLE + (a2 - a1) + (b2 - b1) + (c2 - c1) + (d2 - d1) + (e2 - e1) + (f2 - f1)
                + SPAN(g1, g2) + (z2 - z1);
        }
        * { return -1; }
    */
}

long re2c_ipv4(Text record) {
    BEGIN, a1, a2, b1, b2, c1, c2, d1, d2;
    /*!stags:re2c:address format = "Text @@ = NULL;"; */
    /*!local:re2c:address
        @a1 octet @a2 "." @b1 octet @b2 "." @c1 octet @c2 "." @d1 octet @d2 end {
            return WHOLE + (a2 - a1) + (b2 - b1) + (c2 - c1) + (d2 - d1);
        }
        * { return -1; }
    */
}

long re2c_nmea_gga(Text record) {
    BEGIN, a1, a2, b1, b2, c1, c2, d1, d2, e1, e2, f1, f2, g1, g2, h1, h2, i1, i2, j1, j2, k1, k2;
    /*!stags:re2c:nmea format = "Text @@ = NULL;"; */
    /*!local:re2c:nmea
        angle = digit+ "." digit+;
        number = [0-9.]+;

        "$G" [NP] "GGA," @a1 digit{6} "." digit+ @a2 "," @b1 angle @b2 "," @c1 [NS] @c2 ","
        @d1 angle @d2 "," @e1 [EW] @e2 "," @f1 [0-8] @f2 "," @g1 digit+ @g2 "," @h1 number @h2 ","
        @i1 "-"? number @i2 ",M," @j1 "-"? number @j2 ",M," [^,\x00]* "," [^*\x00]* "*"
        @k1 [0-9A-F]{2} @k2 end {
            return WHOLE + (a2 - a1) + (b2 - b1) + (c2 - c1) + (d2 - d1) + (e2 - e1) + (f2 - f1)
                + (g2 - g1) + (h2 - h1) + (i2 - i1) + (j2 - j1) + (k2 - k1);
        }
        * { return -1; }
    */
}

long re2c_unicode_data(Text record) {
    BEGIN, a1, a2, b1, b2, c1, c2, d1, d2, e1, e2, f1, f2, g1, g2, h1, h2, i1, i2, j1, j2, k1, k2,
        l1, l2, m1, m2, n1, n2, o1, o2;
    /*!stags:re2c:unicode format = "Text @@ = NULL;"; */
    /*!local:re2c:unicode
        any = [^;\x00];

        @a1 [0-9A-Z]+ @a2 ";" @b1 any+ @b2 ";" @c1 any+ @c2 ";" @d1 digit+ @d2 ";" @e1 any+ @e2 ";"
        @f1 any* @f2 ";" @g1 digit* @g2 ";" @h1 digit* @h2 ";" @i1 [0-9/-]* @i2 ";" @j1 [NY] @j2 ";"
        @k1 any* @k2 ";" @l1 any* @l2 ";" @m1 any* @m2 ";" @n1 any* @n2 ";" @o1 any* @o2 end {
            return WHOLE + (a2 - a1) + (b2 - b1) + (c2 - c1) + (d2 - d1) + (e2 - e1) + (f2 - f1)
                + (g2 - g1) + (h2 - h1) + (i2 - i1) + (j2 - j1) + (k2 - k1) + (l2 - l1) + (m2 - m1)
                + (n2 - n1) + (o2 - o1);
        }
        * { return -1; }
    */
}

// re2c has no lazy repeat, so the message is greedy. That gives the same groups wherever the
// braces at the end hold no other brace, which the check of the results confirms.
long re2c_service_log(Text record) {
    BEGIN, a1, a2, b1, b2, c1, c2, d1, d2, e1, e2;
    /*!stags:re2c:service format = "Text @@ = NULL;"; */
    /*!local:re2c:service
        stamp = [^ \x00]+;
        context = ("[" [^\]\x00]* "]" | "(" [^)\x00]* ")") ": ";

        @a1 stamp " " stamp @a2 " " @b1 [DEFIW] @b2 [1-4] ": " @c1 context* @c2
        @d1 [^\n\x00]* @d2 " {" @e1 [^}\x00]* @e2 "}" end {
            return WHOLE + (a2 - a1) + (b2 - b1) + (c2 - c1) + (d2 - d1) + (e2 - e1);
        }
        * { return -1; }
    */
}
