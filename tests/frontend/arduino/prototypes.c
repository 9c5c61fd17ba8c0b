#include "frontend/arduino/prototypes.h"
#include "tests/suite.h"

#include <stdlib.h>

#define TAB "#line 1 \"a.ino\"\n"

/* Code with no macros is its own preprocessed form. The result has | for each line end, and no #line. */
static const char *completed(const char *code)
{
    static char result[2048];
    char source[1024];
    snprintf(source, sizeof source, TAB "%s", code);
    char *text = add_prototypes(source, source), *rest = NULL;
    *result = '\0';
    for (const char *line = strtok_r(text, "\n", &rest); line; line = strtok_r(NULL, "\n", &rest))
        if (strncmp(line, "#line", 5) != 0)
            APPEND(result, "%s%s", *result ? "|" : "", line + strspn(line, " "));
    free(text);
    return result;
}

static const char *const cases[][2] = {
    {"void a() { b(); }\nint b() {}", "int b();|void a() { b(); }|int b() {}"},
    {"int b() {}\nvoid a() { b(); }", "int b() {}|void a() { b(); }"},
    {"void a() { x.b(); y->b(); \"b()\"; /* b() */ }\nint b() {}",
     "void a() { x.b(); y->b(); \"b()\"; /* b() */ }|int b() {}"},
    {"f t[] = {b};\nstatic char *b(int x = g(1, 2), int y = 3) {}",
     "static char *b(int x, int y);|f t[] = {b};|static char *b(int x = g(1, 2), int y = 3) {}"},
    {"void a() { b(1); }\ntemplate <class T = V<int>> T b(T x) {}",
     "template <class T = V<int>> T b(T x);|void a() { b(1); }|template <class T = V<int>> T b(T x) {}"},
    {"int x; /* ; */ void a() { b(); }\nint b() {}", "int x; /* ; */ |int b();|void a() { b(); }|int b() {}"},
    {"/* a\n*/ void a() { b(); }\nint b() {}", "/* a|*/ |int b();|void a() { b(); }|int b() {}"},
    {"struct M { int b; };\nvoid a() { b(m); }\nint b(M m) {}",
     "struct M { int b; };|int b(M m);|void a() { b(m); }|int b(M m) {}"},
    {"typedef struct { int b; } M;\nint b(M m) {}", "typedef struct { int b; } M;|int b(M m) {}"},
    {"A::A() : x{1}, y(2) { b(); }\nint b() {}", "int b();|A::A() : x{1}, y(2) { b(); }|int b() {}"},
    {"void a() { A::b(); }\nvoid A::b() {}", "void a() { A::b(); }|void A::b() {}"},
    {"bool operator==(A, A) {}\nnamespace n {}\nvoid a() { b(); }\nint b() {}",
     "bool operator==(A, A) {}|namespace n {}|int b();|void a() { b(); }|int b() {}"},
    {"auto s = R\"x(})\" { )x\"; char c = '{'; int n = 1'000;\nvoid a() { b(); }\nint b() {}",
     "auto s = R\"x(})\" { )x\"; char c = '{'; int n = 1'000;|int b();|void a() { b(); }|int b() {}"},
    {"void a() { b(); }\n__attribute__((cold)) int b(void (*f)(int)) {}",
     "__attribute__((cold)) int b(void (*f)(int));|void a() { b(); }|__attribute__((cold)) int b(void (*f)(int)) {}"},
};

START_TEST(a_prototype_goes_before_the_first_use)
{
    for (size_t i = 0; i < LENGTH(cases); i++)
        ck_assert_str_eq(completed(cases[i][0]), cases[i][1]);
}

START_TEST(every_token_keeps_its_place_and_only_live_code_counts)
{
    const char *source = TAB "#include <b.h>\r\n  void a() { b(); }\r\n#if 0\r\nT b(U u) {}\r\n#endif\r\n"
                             "#line 1 \"b.ino\"\n\nINT b() {}\n";
    const char *preprocessed = "# 1 \"a.ino\"\n# 1 \"b.h\" 1\nint c() { b(); }\n# 2 \"a.ino\" 2\n  void a() { b(); }\n"
                               "# 2 \"b.ino\"\nint b() {}\n";
    char *text = add_prototypes(source, preprocessed);
    assert_contains(text, "<b.h>\r\n  \n#line 2 \"b.ino\"\nint b();\n#line 2 \"a.ino\"\n  void a() { b(); }\r\n#if 0");
    free(text);
}

SUITE(prototypes, a_prototype_goes_before_the_first_use, every_token_keeps_its_place_and_only_live_code_counts)
