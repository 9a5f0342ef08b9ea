fn main() {
    let mut build = cc::Build::new();
    build.std("c11").include("src").file("src/parser.c").flag_if_supported("-utf-8").compile("tree-sitter-lca");
    println!("cargo:rerun-if-changed=src/parser.c");
}
