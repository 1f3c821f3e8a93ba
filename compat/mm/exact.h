#include "compat/first_release.h"
#include "mm/exact/visible.h"
