#include "formats/matrix/layout.h"

void layout_place(Layout *layout, size_t top, size_t left) {
    const size_t width = layout->grid->rows[top].count;
    layout->top = top;
    layout->left = left;
    layout->rows = layout->grid->row_count - top;
    layout->columns = width > left ? width - left : 0;
}

size_t layout_label_columns(const Layout *layout, size_t top) {
    const Grid *grid = layout->grid;
    size_t left = 0;
    while (left < grid->rows[top].count &&
           !count_numbers(grid, (Run){top, left, grid->row_count - top, true}))
        left++;
    return left;
}
