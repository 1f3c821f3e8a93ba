#include "compat/first_release.h"
#include "mm/pageout.h"
