/* MATLAB's .mat from version 5 to 7.3.
 * A worker reads it (workers/matio.c), because HDF5, the container of version 7.3, can crash on a damaged
 * file, and because neither it nor matio may be shared between threads. */
#include "formats/matrix/mat.h"

#include "base/memory.h"
#include "base/process.h"
#include "formats/matrix/mat_frames.h"
#include "formats/matrix/stored_readers.h"

#include <limits.h>
#include <string.h>
#include <sys/stat.h>
#include <sys/wait.h>

static bool ask(int socket, const Request *request) {
    const char *select = request->options->select;
    const MatQuestion question = {request->want, select ? strlen(select) + 1 : 0};
    return socket_send(socket, &question, sizeof question) &&
           socket_send(socket, select, question.select_bytes);
}

static bool lost(Process *worker, Error *error) {
    return WIFSIGNALED(process_end(worker))
               ? FAIL(error, "the .mat file is damaged")
               : FAIL(error, "the reader of .mat files did not start; install libmatio, or hopspice again");
}

static bool take_answer(Process *worker, Stored *stored, Error *error) {
    MatAnswer answer;
    if (!socket_receive(worker->socket, &answer, sizeof answer))
        return lost(worker, error);
    if (answer.error.status != HS_OK) {
        *error = answer.error;
        return false;
    }
    Table *table = &stored->table;
    WeightList *list = &stored->list;
    table->rows = answer.rows, table->columns = answer.columns;
    list->count = list->capacity = answer.entries;
    const size_t values = answer.dense ? answer.rows * answer.columns : 0;
    return (answer.dense ? ALLOCATE(table->values, values, error)
                         : ALLOCATE(list->items, list->count, error)) &&
           ((socket_receive(worker->socket, table->values, values * sizeof *table->values) &&
             socket_receive(worker->socket, list->items, list->count * sizeof *list->items)) ||
            lost(worker, error));
}

/* The header of 128 bytes ends in a version, of whose two bytes one is zero, and the mark of byte order. */
bool mat_detect(const Bytes *bytes) {
    return bytes->length >= 128 && memchr(bytes->data + 124, 0, 2) &&
           (memcmp(bytes->data + 126, "IM", 2) == 0 || memcmp(bytes->data + 126, "MI", 2) == 0);
}

/* The worker has other descriptors than we have, so /dev/stdin must be traced to its file. */
bool mat_read(const Bytes *bytes, const Request *request, Stored *stored, Error *error) {
    struct stat facts;
    char path[PATH_MAX];
    Process worker = {0};
    if (!realpath(request->path, path) || stat(path, &facts) != 0 || !S_ISREG(facts.st_mode))
        return FAIL(error, "a .mat file cannot be read from a pipe; give its name");
    const bool ok =
        mat_frames_are_whole((Span){bytes->data, bytes->length}, error) &&
        process_start("matio", path, &worker, error) &&
        (ask(worker.socket, request) ? take_answer(&worker, stored, error) : lost(&worker, error));
    process_end(&worker);
    return ok;
}
