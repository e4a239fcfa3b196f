use tdfa::tdfa;

fn main() {
    tdfa!(r"(a)\1");
    tdfa!(r"(?<x>a)\k<x>");
    tdfa!(r"(?P<x>a)(?P=x)");
    tdfa!(r"(?>a+)b");
    tdfa!(r"(a)?(?(1)b|c)");
    tdfa!(r"\((?R)?\)");
    tdfa!(r"(a(?1)?)");
    tdfa!(r"(?#note)a");
    tdfa!(r"(*SKIP)a");
    tdfa!(r"a\Z");
    tdfa!(r"\Qa.b\E");
    tdfa!(r"\033");
}
