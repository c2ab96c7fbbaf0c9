#include "formats/matrix/mat_frames.h"

#include "base/bounds.h"
#include "base/memory.h"

#define ZLIB_CONST
#include <zlib.h>

enum { HEADER_BYTES = 128, TAG_BYTES = 8, TYPE_COMPRESSED = 15 };

static bool is_big_endian(Span file) {
    return file.at[HEADER_BYTES - 2] == 'M';
}

static bool mat_is_level_5(Span file) {
    return file.at[HEADER_BYTES - (is_big_endian(file) ? 4 : 3)] == 1;
}

static size_t word_at(Span file, size_t at) {
    size_t word = 0;
    for (size_t k = 0; k < 4; k++)
        word = word << 8 | (unsigned char)file.at[at + (is_big_endian(file) ? k : 3 - k)];
    return word;
}

static size_t frame_end(Span file, size_t at) {
    return at + TAG_BYTES + word_at(file, at + 4);
}

bool mat_frames_are_whole(Span file, Error *error) {
    size_t at = HEADER_BYTES;
    while (at + TAG_BYTES <= file.length && mat_is_level_5(file))
        at = frame_end(file, at);
    return at == file.length || !mat_is_level_5(file) || FAIL(error, "the .mat file is damaged or cut short");
}

bool mat_frame_unpacks(Span file, size_t index, Error *error) {
    size_t at = HEADER_BYTES;
    for (size_t k = 0; k < index && at < file.length && mat_is_level_5(file); k++)
        at = frame_end(file, at);
    if (!mat_is_level_5(file) || at >= file.length || word_at(file, at) != TYPE_COMPRESSED)
        return true;
    z_stream stream = {.next_in = (const Bytef *)file.at + at + TAG_BYTES,
                       .avail_in = (uInt)word_at(file, at + 4)};
    int status = inflateInit(&stream);
    for (Bytef scratch[1 << 15]; status == Z_OK && stream.total_out <= MAX_UNPACKED_BYTES;) {
        stream.next_out = scratch, stream.avail_out = sizeof scratch;
        status = inflate(&stream, Z_NO_FLUSH);
    }
    inflateEnd(&stream);
    if (status == Z_OK)
        return FAIL(error, "the variable unpacks to more than the limit of %d MiB", MAX_UNPACKED_BYTES >> 20);
    return status == Z_STREAM_END ||
           (status == Z_MEM_ERROR ? memory_exhausted(error) : FAIL(error, "the variable is damaged"));
}
