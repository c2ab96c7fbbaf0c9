/* PNG, through libpng. */
#include "formats/pictures/readers.h"

#include <png.h>
#include <string.h>

bool png_file_detect(const Bytes *bytes) {
    return bytes->length >= 8 && memcmp(bytes->data, "\x89PNG", 4) == 0;
}

bool png_file_read(const Bytes *bytes, Span name, Patterns *patterns, Error *error) {
    png_image image = {.version = PNG_IMAGE_VERSION};
    if (!png_image_begin_read_from_memory(&image, bytes->data, bytes->length))
        return FAIL(error, "the PNG is damaged: %s", image.message);
    int8_t *bits =
        pictures_fit(patterns, image.height, image.width, error) ? patterns_add(patterns, name, error) : NULL;
    image.format = PNG_FORMAT_GRAY;
    image.flags |= PNG_IMAGE_FLAG_16BIT_sRGB; /* else 16 bits count as linear light, and 8 do not */
    const bool ok = bits && (png_image_finish_read(&image, &(png_color){255, 255, 255}, bits, 0, NULL) ||
                             FAIL(error, "the PNG is damaged: %s", image.message));
    for (size_t k = 0; ok && k < patterns->rows * patterns->columns; k++)
        bits[k] = (unsigned char)bits[k] < 128 ? 1 : -1;
    png_image_free(&image);
    return ok;
}
