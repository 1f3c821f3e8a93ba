// The accesses are made by code from the library's headers, whether it is inlined or not.
#include <algorithm>
#include <numeric>
#include <vector>

struct Grid {
    std::vector<int> cells;
    explicit Grid(int pages) : cells(pages * 1024) {} // allocates
    __attribute__((noinline)) void number()
    {
        std::iota(cells.begin(), cells.end(), 0); // numbers
    }
};

int main()
{
    Grid grid(200);
    grid.number();
    return std::count(grid.cells.begin(), grid.cells.end(), -1); // counts
}
