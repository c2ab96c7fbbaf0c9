#include "base/dynamic.h"

#include <dlfcn.h>
#include <string.h>

bool dynamic_load(const char *library, const DynamicFunction *functions, size_t count, Error *error) {
    void *handle = dlopen(library, RTLD_LAZY);
    for (size_t k = 0; k < count; k++) {
        void *address = handle ? dlsym(handle, functions[k].name) : NULL;
        if (!address)
            return FAIL(error, "cannot load %s; install it", library);
        memcpy(functions[k].slot, &address, sizeof address);
    }
    return true;
}
