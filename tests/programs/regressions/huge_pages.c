/* Linux refuses MAP_HUGETLB when it has no large pages to give. Success with small pages misleads.
 */
#include <stdint.h>
#include <stdio.h>
#include <sys/mman.h>

int main(void)
{
    /* A small mapping comes first, so that the next one is not aligned by accident. */
    (void)mmap(0, 4096, PROT_READ, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
    char *p =
        mmap(0, 4 << 20, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS | MAP_HUGETLB, -1, 0);
    int wrong = p != MAP_FAILED && (uintptr_t)p % (2 << 20) != 0;
    puts(wrong ? "FAILED: it was granted, with small pages" : "ok");
    return wrong;
}
