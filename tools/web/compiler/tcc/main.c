/* `tcc kernel|program OPTIONS SOURCE OBJECT`: compiles one file. Messages go to standard error. */
#include <stdbool.h>
#include <string.h>

/* NOLINTBEGIN(bugprone-reserved-identifier): TinyCC and the linker chose the names. */

/* Declared here, so that this file can be checked without TinyCC's source. */
#define OUTPUT_OBJECT 4
#define FIRST_WORD    256 /* the tokens below it are not words */
struct TCCState *tcc_new(void);
void tcc_set_options(struct TCCState *state, const char *options);
int tcc_set_output_type(struct TCCState *state, int type);
int tcc_add_file(struct TCCState *state, const char *path);
int tcc_output_file(struct TCCState *state, const char *path);
void _tcc_error(const char *pattern, ...);
void __real_gen_opf(int operation);
void __real_next(void);
void tcc_debug_line(struct TCCState *state);
const char *get_tok_str(int token, void *value);
extern struct TCCState *tcc_state;
extern int tok;

static bool is_for_kernel;

/* TinyCC generates all floating-point arithmetic here. The tree's build refuses it too. */
void __wrap_gen_opf(int operation)
{
    if (is_for_kernel)
        _tcc_error("the kernel cannot use floating point, because those registers belong to the "
                   "programs. Use whole numbers, as in n * 9 / 10");
    __real_gen_opf(operation);
}

/* The parser calls this to leave a token. TinyCC notes a line only where it meets an expression,
 * and these statements may have none, as in for (;;) {}. */
void __wrap_next(void)
{
    const char *word = tok >= FIRST_WORD ? get_tok_str(tok, NULL) : NULL;
    if (word && (strcmp(word, "for") == 0 || strcmp(word, "goto") == 0))
        tcc_debug_line(tcc_state);
    __real_next();
}

/* NOLINTEND(bugprone-reserved-identifier) */

int main(int count, char **words)
{
    if (count != 5)
        return 2;
    is_for_kernel = strcmp(words[1], "kernel") == 0;
    struct TCCState *state = tcc_new();
    tcc_set_options(state, words[2]);
    tcc_set_output_type(state, OUTPUT_OBJECT);
    return tcc_add_file(state, words[3]) < 0 || tcc_output_file(state, words[4]) < 0;
}
