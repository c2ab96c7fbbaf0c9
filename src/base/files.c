#include "base/files.h"

#include "base/bounds.h"
#include "base/cancel.h"
#include "base/memory.h"
#include "base/text.h"

#include <errno.h>
#include <fcntl.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

static bool too_large(const char *path, size_t limit, Error *error) {
    return FAIL(error, "%s: the file is larger than the limit of %zu GiB", path, limit >> 30);
}

/* Only a NumPy array holds the most weights without much else, and is read without much more memory. */
static size_t limit_for(int descriptor) {
    static const char MAGIC[] = "\x93NUMPY";
    char start[sizeof MAGIC] = "";
    const bool is_array = pread(descriptor, start, sizeof MAGIC - 1, 0) > 0 && strcmp(start, MAGIC) == 0;
    return (size_t)MAX_FILE_BYTES * (is_array ? MAX_ARRAY_GIB : 1);
}

static bool read_all(int descriptor, const char *path, Bytes *bytes, Error *error) {
    struct stat status;
    const size_t expected = fstat(descriptor, &status) == 0 ? (size_t)status.st_size : 0;
    const size_t limit = limit_for(descriptor);
    if (expected > limit)
        return too_large(path, limit, error);
    for (size_t capacity = 0;;) {
        const size_t needed = (bytes->length > expected ? bytes->length : expected) + 4096;
        if (!RESERVE(bytes->data, capacity, needed, error))
            return FAIL_AT(error, "%s", path);
        const ssize_t count = read(descriptor, bytes->data + bytes->length, capacity - bytes->length - 1);
        if (count < 0 && errno != EINTR)
            return FAIL(error, "%s: cannot read: %s", path, strerror(errno));
        bytes->length += count > 0 ? (size_t)count : 0;
        bytes->data[bytes->length] = '\0';
        if (bytes->length > limit)
            return too_large(path, limit, error);
        if (count == 0)
            return true;
    }
}

bool file_read(const char *path, Bytes *bytes, Error *error) {
    *bytes = (Bytes){0};
    const int descriptor = open(path, O_RDONLY | O_CLOEXEC);
    if (descriptor < 0)
        return FAIL(error, "%s: cannot open: %s", path, strerror(errno));
    const bool ok = read_all(descriptor, path, bytes, error);
    close(descriptor);
    if (!ok) {
        free(bytes->data);
        *bytes = (Bytes){0};
    }
    return ok;
}

char *file_cut_part(char *path) {
    char *mark = NULL;
    for (char *next; access(path, F_OK) != 0 && (next = strrchr(path, '#')); mark = next) {
        *next = '\0';
        if (mark)
            *mark = '#';
    }
    return mark ? mark + 1 : NULL;
}

const char *file_base_name(const char *path) {
    const char *slash = strrchr(path, '/');
    return slash ? slash + 1 : path;
}

char *file_resolve(const char *from, const char *path, Error *error) {
    if (!from || path[0] == '/')
        return text_copy(path, error);
    return text_format(error, "%.*s%s", (int)(file_base_name(from) - from), from, path);
}

bool file_is_same(const char *first, const char *second) {
    struct stat a, b;
    if (stat(first, &a) != 0 || stat(second, &b) != 0)
        return strcmp(first, second) == 0;
    return S_ISREG(a.st_mode) && a.st_dev == b.st_dev && a.st_ino == b.st_ino;
}

void signals_hold(sigset_t *previous) {
    static const int endings[] = {SIGINT, SIGTERM, SIGHUP, SIGQUIT, SIGXFSZ};
    sigset_t held;
    sigemptyset(&held);
    for (size_t k = 0; k < COUNT_OF(endings); k++)
        sigaddset(&held, endings[k]);
    pthread_sigmask(SIG_BLOCK, &held, previous);
}

void signals_release(const sigset_t *previous) {
    pthread_sigmask(SIG_SETMASK, previous, NULL);
}

static bool cannot_write(const char *path, Error *error) {
    if (errno == ENOMEM)
        return memory_exhausted(error);
    return FAIL(error, "%s: cannot write: %s", path, strerror(errno));
}

/* Closes the stream, which may be NULL after a failed open. */
static bool fill(FILE *stream, const char *path, Writer *writer, const void *subject, Error *error) {
    if (!stream)
        return cannot_write(path, error);
    bool ok = writer(stream, subject, error);
    if (ok && (fflush(stream) != 0 || ferror(stream) || (fsync(fileno(stream)) != 0 && errno != EINVAL)))
        ok = cannot_write(path, error);
    if (fclose(stream) != 0 && ok)
        ok = cannot_write(path, error);
    return ok;
}

static FILE *create_beside(const char *target, char *name, size_t size) {
    for (int attempt = 0; attempt < 1000; attempt++) {
        snprintf(name, size, "%.*s.hopspice-%d-%d", (int)(file_base_name(target) - target), target,
                 (int)getpid(), attempt);
        FILE *stream = fopen(name, "wxe");
        if (stream || errno != EEXIST)
            return stream;
    }
    return NULL;
}

bool file_write(const char *path, Writer *writer, const void *subject, Error *error) {
    struct stat old;
    const bool exists = stat(path, &old) == 0;
    if (!cancel_allows(error))
        return false;
    /* A device or a pipe cannot be replaced, and /dev/stdout must not be, wherever it leads. */
    if (strcmp(path, "/dev/stdout") == 0)
        return fill(fdopen(dup(STDOUT_FILENO), "w"), path, writer, subject, error);
    if (exists && !S_ISREG(old.st_mode))
        return fill(fopen(path, "we"), path, writer, subject, error);
    if (exists && access(path, W_OK) != 0)
        return cannot_write(path, error);

    char *resolved = realpath(path, NULL); /* a symbolic link stays one */
    if (!resolved && errno == ENOMEM)
        return memory_exhausted(error);
    const char *target = resolved ? resolved : path;
    char temporary[4200];
    sigset_t signals;
    signals_hold(&signals);
    FILE *stream = create_beside(target, temporary, sizeof temporary);
    const bool created = stream != NULL;
    if (created && exists)
        fchmod(fileno(stream), old.st_mode & 0777);
    const bool ok = fill(stream, path, writer, subject, error) &&
                    (rename(temporary, target) == 0 || cannot_write(path, error));
    if (created && !ok)
        unlink(temporary);
    signals_release(&signals);
    free(resolved);
    return ok;
}
