/* All that the headers at the top of mm/ declared for the labs in the first release. */
#pragma once

#include "mm/cow.h"
#include "mm/evict.h"
#include "mm/fault.h"
#include "mm/frame.h"
#include "mm/kernel_memory.h"
#include "mm/observe/kernel_counts.h"
#include "mm/pageout/standby.h"
#include "mm/pinning/pins.h"
#include "mm/reverse_map.h"
#include "mm/space/directories.h"
#include "mm/space/operations.h"
#include "mm/swap/queue.h"
