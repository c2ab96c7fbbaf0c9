#include "formats/archive.h"

#include "base/bounds.h"
#include "base/dynamic.h"
#include "base/memory.h"

#include <zip.h>

struct Archive {
    DYNAMIC_MEMBER(zip_source_buffer_create);
    DYNAMIC_MEMBER(zip_source_free);
    DYNAMIC_MEMBER(zip_open_from_source);
    DYNAMIC_MEMBER(zip_discard);
    DYNAMIC_MEMBER(zip_get_name);
    DYNAMIC_MEMBER(zip_stat);
    DYNAMIC_MEMBER(zip_fopen);
    DYNAMIC_MEMBER(zip_fread);
    DYNAMIC_MEMBER(zip_fclose);
    zip_t *zip;
};

Archive *archive_open(const Bytes *bytes, Error *error) {
    Archive *archive;
    if (!ALLOCATE(archive, 1, error))
        return NULL;
    const DynamicFunction functions[] = {DYNAMIC_FUNCTION(*archive, zip_source_buffer_create),
                                         DYNAMIC_FUNCTION(*archive, zip_source_free),
                                         DYNAMIC_FUNCTION(*archive, zip_open_from_source),
                                         DYNAMIC_FUNCTION(*archive, zip_discard),
                                         DYNAMIC_FUNCTION(*archive, zip_get_name),
                                         DYNAMIC_FUNCTION(*archive, zip_stat),
                                         DYNAMIC_FUNCTION(*archive, zip_fopen),
                                         DYNAMIC_FUNCTION(*archive, zip_fread),
                                         DYNAMIC_FUNCTION(*archive, zip_fclose)};
    if (dynamic_load(ZIP_LIBRARY, functions, COUNT_OF(functions), error)) {
        zip_source_t *source = archive->zip_source_buffer_create(bytes->data, bytes->length, 0, NULL);
        archive->zip = source ? archive->zip_open_from_source(source, ZIP_RDONLY, NULL) : NULL;
        if (archive->zip)
            return archive;
        archive->zip_source_free(source);
        error_set(error, HS_BAD_INPUT, "the zip file is damaged or cut short");
    }
    free(archive);
    return NULL;
}

void archive_close(Archive *archive) {
    if (archive)
        archive->zip_discard(archive->zip);
    free(archive);
}

const char *archive_name(const Archive *archive, size_t index) {
    return archive->zip_get_name(archive->zip, index, 0);
}

bool archive_has(const Archive *archive, const char *name) {
    zip_stat_t facts;
    return archive->zip_stat(archive->zip, name, 0, &facts) == 0;
}

bool archive_read(const Archive *archive, const char *name, size_t head, Bytes *bytes, Error *error) {
    zip_stat_t facts;
    *bytes = (Bytes){0};
    if (archive->zip_stat(archive->zip, name, 0, &facts) != 0)
        return FAIL(error, "its part %.80s is missing", name);
    bytes->length = head && head < facts.size ? head : facts.size;
    if (bytes->length > MAX_UNPACKED_BYTES)
        return FAIL(error, "its part %.80s unpacks to more than the limit of %d MiB", name,
                    MAX_UNPACKED_BYTES >> 20);
    if (!ALLOCATE(bytes->data, bytes->length + 1, error))
        return false;
    zip_file_t *file = archive->zip_fopen(archive->zip, name, 0);
    char beyond; /* reading on to the end checks the CRC */
    const bool ok = file &&
                    archive->zip_fread(file, bytes->data, bytes->length) == (zip_int64_t)bytes->length &&
                    (head || archive->zip_fread(file, &beyond, 1) == 0);
    if (file)
        archive->zip_fclose(file);
    return ok || FAIL(error, "its part %.80s is damaged or encrypted", name);
}
