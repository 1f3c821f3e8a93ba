#include "compat/second_release.h"
