#include "formats/pictures/picture_size.h"

#include "base/bounds.h"

bool pictures_fit(Patterns *patterns, size_t rows, size_t columns, Error *error) {
    if (!rows || !columns || rows > MAX_NEURONS || columns > MAX_NEURONS || rows * columns > MAX_NEURONS)
        return FAIL(error, "a picture of %zu by %zu is empty, or past the limit of %d neurons", rows, columns,
                    MAX_NEURONS);
    if (!patterns->rows)
        patterns->rows = rows, patterns->columns = columns;
    return (rows == patterns->rows && columns == patterns->columns) ||
           FAIL(error, "this picture has %zu rows of %zu, but the others have %zu of %zu", rows, columns,
                patterns->rows, patterns->columns);
}
