/* The few ways in which the web page's options differ from the command's. */
#pragma once

#include "lib/base.h"

/* The page keeps the command's `--file PATH` among its options, as this one word. */
#define FILE_FLAG "--file="

/* Whether the arguments start with --page. If so, it moves past that flag. */
bool take_page_flag(char ***arguments);

void refuse_what_page_lacks(char **words);

/* After the options are parsed: replies with those that let the page watch the run. */
void reply_page_words(void);

/* The file that a program's argument may name: all of "words.txt", or the end of "in=words.txt". */
const char *path_in_argument(const char *argument);
