/* Separates the options on the command line from the kernel's own path. */
#pragma once

/* Returns where in the line the options start. The options must have been registered. */
const char *skip_kernel_path(const char *line, const char *loader_name);
