/* MATLAB's .mat from version 5 to 7.3, through matio. */
#include "base/dynamic.h"
#include "base/memory.h"
#include "formats/choice.h"
#include "formats/mat_frames.h"
#include "formats/stored.h"

#include <errno.h>
#include <matio.h>
#include <sys/mman.h>
#include <sys/stat.h>
#include <sys/wait.h>
#include <unistd.h>

typedef struct {
    DYNAMIC_MEMBER(Mat_LogInitFunc);
    DYNAMIC_MEMBER(Mat_Open);
    DYNAMIC_MEMBER(Mat_Close);
    DYNAMIC_MEMBER(Mat_Rewind);
    DYNAMIC_MEMBER(Mat_VarReadNextInfo);
    DYNAMIC_MEMBER(Mat_VarReadDataAll);
    DYNAMIC_MEMBER(Mat_VarFree);
} Matio;

// NOLINTNEXTLINE(readability-non-const-parameter): matio fixes the signature.
static void keep_quiet(int level, char *message) {
    (void)level, (void)message;
}

static bool is_real(const matvar_t *variable) {
    return variable->rank == 2 && variable->dims && !variable->isComplex &&
           variable->class_type >= MAT_C_SPARSE && variable->class_type <= MAT_C_UINT64;
}

static double number_at(const void *data, enum matio_types type, size_t k) {
    switch (type) {
    case MAT_T_DOUBLE:
        return ((const double *)data)[k];
    case MAT_T_SINGLE:
        return ((const float *)data)[k];
    case MAT_T_INT8:
        return ((const int8_t *)data)[k];
    case MAT_T_INT16:
        return ((const int16_t *)data)[k];
    case MAT_T_INT32:
        return ((const int32_t *)data)[k];
    case MAT_T_INT64:
        return (double)((const int64_t *)data)[k];
    case MAT_T_UINT16:
        return ((const uint16_t *)data)[k];
    case MAT_T_UINT32:
        return ((const uint32_t *)data)[k];
    case MAT_T_UINT64:
        return (double)((const uint64_t *)data)[k];
    default:
        return ((const uint8_t *)data)[k];
    }
}

static bool take_sparse(const matvar_t *variable, Stored *stored, Error *error) {
    const mat_sparse_t *sparse = variable->data;
    if (sparse->njc != stored->table.columns + 1)
        return FAIL(error, "the sparse matrix is damaged");
    for (size_t column = 0; column < stored->table.columns; column++) {
        for (size_t k = sparse->jc[column]; k < sparse->jc[column + 1]; k++) {
            if (k >= sparse->nir || k >= sparse->ndata || sparse->ir[k] >= stored->table.rows)
                return FAIL(error, "the sparse matrix is damaged");
            if (!weight_list_add(&stored->list, sparse->ir[k], column,
                                 number_at(sparse->data, variable->data_type, k), error))
                return false;
        }
    }
    return true;
}

static bool take(const Matio *matio, mat_t *file, matvar_t *variable, const Request *request, Stored *stored,
                 Error *error) {
    if (!variable || !is_real(variable))
        return FAIL(error, "this variable is not a real matrix");
    const size_t rows = variable->dims[0], columns = variable->dims[1];
    const bool sparse = variable->class_type == MAT_C_SPARSE;
    if (!stored_set_shape(request, rows, columns, sparse ? 0 : rows * columns, stored, error))
        return false;
    if (matio->Mat_VarReadDataAll(file, variable) != 0 || !variable->data)
        return FAIL(error, "the variable is damaged or cut short");
    if (sparse)
        return take_sparse(variable, stored, error);
    if (!ALLOCATE(stored->table.values, rows * columns, error))
        return false;
    for (size_t row = 0; row < rows; row++)
        for (size_t column = 0; column < columns; column++)
            stored->table.values[row * columns + column] =
                number_at(variable->data, variable->data_type, column * rows + row);
    return true;
}

static bool read_file(Span bytes, const Request *request, Stored *stored, Error *error) {
    Matio matio;
    const Symbol symbols[] = {
        DYNAMIC_SYMBOL(matio, Mat_LogInitFunc),     DYNAMIC_SYMBOL(matio, Mat_Open),
        DYNAMIC_SYMBOL(matio, Mat_Close),           DYNAMIC_SYMBOL(matio, Mat_Rewind),
        DYNAMIC_SYMBOL(matio, Mat_VarReadNextInfo), DYNAMIC_SYMBOL(matio, Mat_VarReadDataAll),
        DYNAMIC_SYMBOL(matio, Mat_VarFree)};
    struct stat facts;
    if (stat(request->path, &facts) != 0 || !S_ISREG(facts.st_mode))
        return FAIL(error, "a .mat file cannot be read from a pipe; give its name");
    if (!mat_frames_are_whole(bytes, error) ||
        !dynamic_load(MATIO_LIBRARY, symbols, COUNT_OF(symbols), error))
        return false;
    matio.Mat_LogInitFunc("hopspice", keep_quiet);
    mat_t *file = matio.Mat_Open(request->path, MAT_ACC_RDONLY);
    if (!file)
        return FAIL(error, "the .mat file is damaged");
    Choice choice = {.wanted = request->options->select};
    matvar_t *variable;
    size_t count = 0;
    for (; (variable = matio.Mat_VarReadNextInfo(file)); count++) {
        choice_offer(&choice, count, variable->name ? variable->name : "",
                     is_real(variable) && shape_suits(request->want, variable->dims[0], variable->dims[1]));
        matio.Mat_VarFree(variable);
    }
    matio.Mat_Rewind(file);
    for (size_t k = 0; k <= choice.index; k++) {
        matio.Mat_VarFree(variable);
        variable = matio.Mat_VarReadNextInfo(file);
    }
    const bool ok = (count || FAIL(error, "the .mat file is empty, damaged or cut short")) &&
                    choice_settle(&choice, "variable", error) &&
                    mat_frame_unpacks(bytes, choice.index, error) &&
                    take(&matio, file, variable, request, stored, error);
    matio.Mat_VarFree(variable);
    matio.Mat_Close(file);
    return ok;
}

/* HDF5, the container of version 7.3, can crash on a damaged file. So a child process reads it first. */
static bool rehearse(Span bytes, const Request *request, Error *error) {
    Error *outcome = mmap(NULL, sizeof *outcome, PROT_READ | PROT_WRITE, MAP_SHARED | MAP_ANONYMOUS, -1, 0);
    if (outcome == MAP_FAILED)
        return memory_exhausted(error);
    error_set(outcome, HS_BAD_INPUT, "the .mat file is damaged");
    const pid_t child = fork();
    if (child == 0) {
        Error own;
        close(STDERR_FILENO);
        *outcome = read_file(bytes, request, &(Stored){0}, &own) ? (Error){HS_OK, ""} : own;
        _exit(0);
    }
    while (child > 0 && waitpid(child, NULL, 0) < 0 && errno == EINTR) {
    }
    const bool ok = child < 0 || outcome->status == HS_OK;
    if (!ok)
        *error = *outcome;
    munmap(outcome, sizeof *outcome);
    return ok;
}

bool mat_read(Span bytes, const Request *request, Stored *stored, Error *error) {
    return (mat_is_level_5(bytes) || rehearse(bytes, request, error)) &&
           read_file(bytes, request, stored, error);
}
