#include "formats/matrix/foreign.h"

#include "base/memory.h"

#include <string.h>

static const char PYTORCH[] = "a PyTorch file; in Python, save the tensor as .npy with "
                              "numpy.save('w.npy', torch.load(FILE).detach().numpy())";
static const char PICKLE[] = "a Python pickle; in Python, load it and save the array as .npy with numpy.save";

/* The first that matches decides. */
static const struct {
    const char *signature, *what;
} FILES[] = {
    {"\x80\x02\x8A\x0A\x6C\xFC\x9C\x46", PYTORCH}, /* before version 1.6, which brought the zip file */
    {"\x80\x02", PICKLE},
    {"\x80\x03", PICKLE},
    {"\x80\x04", PICKLE},
    {"\x80\x05", PICKLE},
    {"DIMODBQM",
     "dimod's binary file; in Python, save the model with json.dump(bqm.to_serializable(), file)"},
    {"\xD0\xCF\x11\xE0", "an old Excel file, or one with a password; save it as .xlsx or CSV"},
};

/* By the name of a member, in any folder. */
static const struct {
    const char *member, *what;
} ARCHIVES[] = {
    {"data.pkl", PYTORCH},
    {"content.xml", "an OpenDocument file; save it as .xlsx or CSV"},
    {"model.weights.h5", "a Keras model; in Python, save a layer's weights as .npy with numpy.save"},
};

bool foreign_file_is_absent(const Bytes *bytes, const char *path, Error *error) {
    for (size_t k = 0; k < COUNT_OF(FILES); k++)
        if (strncmp(bytes->data, FILES[k].signature, strlen(FILES[k].signature)) == 0)
            return FAIL(error, "%s: this is %s", path, FILES[k].what);
    return true;
}

bool foreign_archive_is_absent(const Archive *archive, Error *error) {
    for (size_t index = 0; archive_name(archive, index); index++)
        for (size_t k = 0; k < COUNT_OF(ARCHIVES); k++)
            if (strcmp(file_base_name(archive_name(archive, index)), ARCHIVES[k].member) == 0)
                return FAIL(error, "this is %s", ARCHIVES[k].what);
    return true;
}
