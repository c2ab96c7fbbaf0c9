#include "base/dynamic.h"

#include <dlfcn.h>
#include <string.h>

bool dynamic_load(const char *library, const Symbol *symbols, size_t count, Error *error) {
    void *handle = dlopen(library, RTLD_LAZY);
    for (size_t k = 0; k < count; k++) {
        void *address = handle ? dlsym(handle, symbols[k].name) : NULL;
        if (!address)
            return FAIL(error, "cannot load %s; install it", library);
        memcpy(symbols[k].slot, &address, sizeof address);
    }
    return true;
}
