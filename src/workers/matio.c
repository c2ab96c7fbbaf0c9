/* The worker program that reads one .mat file: the only code that calls matio. */
#include "base/memory.h"
#include "base/process.h"
#include "formats/matrix/choice.h"
#include "formats/matrix/mat.h"
#include "formats/matrix/mat_frames.h"

#include <matio.h>
#include <unistd.h>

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

static bool take(mat_t *file, matvar_t *variable, const Request *request, Stored *stored, Error *error) {
    if (!variable || !is_real(variable))
        return FAIL(error, "this variable is not a real matrix");
    const size_t rows = variable->dims[0], columns = variable->dims[1];
    const bool sparse = variable->class_type == MAT_C_SPARSE;
    if (!stored_set_shape(request, rows, columns, sparse ? 0 : rows * columns, stored, error))
        return false;
    if (Mat_VarReadDataAll(file, variable) != 0 || !variable->data)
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
    if (!mat_frames_are_whole(bytes, error))
        return false;
    mat_t *file = Mat_Open(request->path, MAT_ACC_RDONLY);
    if (!file)
        return FAIL(error, "the .mat file is damaged");
    Choice choice = {.wanted = request->options->select};
    matvar_t *variable;
    size_t count = 0;
    for (; (variable = Mat_VarReadNextInfo(file)); count++) {
        choice_offer(&choice, count, variable->name ? variable->name : "",
                     is_real(variable) && shape_suits(request->want, variable->dims[0], variable->dims[1]));
        Mat_VarFree(variable);
    }
    Mat_Rewind(file);
    for (size_t k = 0; k <= choice.index; k++) {
        Mat_VarFree(variable);
        variable = Mat_VarReadNextInfo(file);
    }
    const bool ok = (count || FAIL(error, "the .mat file is empty, damaged or cut short")) &&
                    choice_settle(&choice, "variable", error) &&
                    mat_frame_unpacks(bytes, choice.index, error) &&
                    take(file, variable, request, stored, error);
    Mat_VarFree(variable);
    Mat_Close(file);
    return ok;
}

int main(int count, char **words) {
    MatQuestion question;
    MatAnswer answer = {0};
    Stored stored = {0};
    Bytes bytes;
    char *select = NULL;
    const char *path = process_enter(count, words);
    process_follow_parent(words);
    if (!socket_receive(PARENT_SOCKET, &question, sizeof question) ||
        (question.select_bytes && !ALLOCATE(select, question.select_bytes, &answer.error)) ||
        !socket_receive(PARENT_SOCKET, select, question.select_bytes))
        _exit(EXIT_FAILURE);
    const bool ok =
        file_read(path, &bytes, &answer.error) &&
        read_file((Span){bytes.data, bytes.length},
                  &(Request){path, &(ReadOptions){.select = select}, question.want}, &stored, &answer.error);
    const Table *table = &stored.table;
    if (ok)
        answer = (MatAnswer){
            {.status = HS_OK}, table->values != NULL, table->rows, table->columns, stored.list.count};
    const size_t values = answer.dense ? answer.rows * answer.columns : 0;
    socket_send(PARENT_SOCKET, &answer, sizeof answer);
    socket_send(PARENT_SOCKET, table->values, values * sizeof *table->values);
    socket_send(PARENT_SOCKET, stored.list.items, answer.entries * sizeof *stored.list.items);
    _exit(EXIT_SUCCESS);
}
