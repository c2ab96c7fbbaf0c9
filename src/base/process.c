#include "base/process.h"

#include "base/files.h"
#include "base/memory.h"
#include "base/monitor.h"

#include <dirent.h>
#include <dlfcn.h>
#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <link.h>
#include <poll.h>
#include <sched.h>
#include <spawn.h>
#include <stdlib.h>
#include <string.h>
#include <sys/prctl.h>
#include <sys/socket.h>
#include <sys/wait.h>
#include <time.h>
#include <unistd.h>

/* The words of a worker's command line. */
enum { WORD_PROGRAM, WORD_VERSION, WORD_PARENT, WORD_ARGUMENT, WORDS };

static char library_path[PATH_MAX];

/* At loading, because the library's name may be relative to a working directory that the host later leaves.
 * Code that is linked into a program has an empty name. */
__attribute__((constructor)) static void find_library(void) {
    Dl_info symbol;
    struct link_map *map = NULL;
    const bool shared = dladdr1(library_path, &symbol, (void **)&map, RTLD_DL_LINKMAP) && map->l_name[0];
    if (!realpath(shared ? map->l_name : "/proc/self/exe", library_path))
        library_path[0] = '\0';
}

/* Returns an errno value, or 0. */
static int spawn(char **words, int socket, pid_t *id) {
    posix_spawn_file_actions_t actions;
    posix_spawnattr_t attributes;
    sigset_t all;
    sigfillset(&all);
    posix_spawn_file_actions_init(&actions);
    posix_spawnattr_init(&attributes);
    posix_spawnattr_setsigmask(&attributes, &all);
    posix_spawnattr_setflags(&attributes, POSIX_SPAWN_SETSIGMASK);
    int reason = posix_spawn_file_actions_adddup2(&actions, socket, PARENT_SOCKET);
    for (int standard = 0; !reason && standard < PARENT_SOCKET; standard++)
        reason = posix_spawn_file_actions_addopen(&actions, standard, "/dev/null", O_RDWR, 0);
    if (!reason)
        reason = posix_spawn(id, words[WORD_PROGRAM], &actions, &attributes, words, environ);
    posix_spawn_file_actions_destroy(&actions);
    posix_spawnattr_destroy(&attributes);
    return reason;
}

bool process_start(const char *program, const char *argument, Process *process, Error *error) {
    char path[PATH_MAX + 64], parent[24];
    char *words[WORDS + 1] = {path, HOPSPICE_VERSION, parent, (char *)argument};
    int ends[2];
    pid_t id;
    *process = (Process){0};
    snprintf(path, sizeof path, "%.*s" WORKER_FOLDER "/%s",
             (int)(file_base_name(library_path) - library_path), library_path, program);
    snprintf(parent, sizeof parent, "%d", (int)getpid());
    if (socketpair(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0, ends) != 0)
        return FAIL_SIMULATOR(error, "%s: cannot start it: %s", path, strerror(errno));
    const int reason = spawn(words, ends[1], &id);
    close(ends[1]);
    if (reason) {
        close(ends[0]);
        if (reason == ENOMEM)
            return memory_exhausted(error);
        return FAIL_SIMULATOR(error, "%s: cannot start it: %s%s", path, strerror(reason),
                              reason == ENOENT ? "; the folder " WORKER_FOLDER " must lie beside the library"
                                               : "");
    }
    *process = (Process){id, ends[0]};
    return true;
}

/* A host may reap every child itself, and the number may then be another process's. So it is killed only
 * while it is seen to be ours. */
int process_end(Process *process) {
    int status = 0;
    if (!process->id)
        return 0;
    if (waitpid(process->id, &status, WNOHANG) == 0) {
        kill(process->id, SIGKILL);
        while (waitpid(process->id, &status, 0) < 0 && errno == EINTR) {
        }
    }
    close(process->socket);
    *process = (Process){0};
    return status;
}

double process_busy_seconds(const Process *process) {
    clockid_t clock;
    struct timespec used;
    if (clock_getcpuclockid(process->id, &clock) != 0 || clock_gettime(clock, &used) != 0)
        return 0;
    return (double)used.tv_sec + 1e-9 * (double)used.tv_nsec;
}

bool socket_send(int socket, const void *data, size_t bytes) {
    for (size_t sent = 0; sent < bytes;) {
        const ssize_t count = send(socket, (const char *)data + sent, bytes - sent, MSG_NOSIGNAL);
        if (count < 0 && errno != EINTR)
            return false;
        sent += count > 0 ? (size_t)count : 0;
    }
    return true;
}

bool socket_receive(int socket, void *data, size_t bytes) {
    for (size_t received = 0; received < bytes;) {
        const ssize_t count = recv(socket, (char *)data + received, bytes - received, MSG_WAITALL);
        if (count == 0 || (count < 0 && errno != EINTR))
            return false;
        received += count > 0 ? (size_t)count : 0;
    }
    return true;
}

bool socket_stay_awake(int socket, double seconds) {
    const double until = monitor_clock() + seconds;
    while (poll(&(struct pollfd){socket, POLLIN, 0}, 1, 0) == 0 && monitor_clock() < until)
        sched_yield();
    return monitor_clock() < until;
}

const char *process_enter(int count, char **words) {
    if (count != WORDS || strcmp(words[WORD_VERSION], HOPSPICE_VERSION) != 0) {
        fputs("This is a part of hopspice " HOPSPICE_VERSION ", which starts it itself.\n", stderr);
        _exit(EXIT_FAILURE);
    }
    DIR *descriptors = opendir("/proc/self/fd");
    for (const struct dirent *entry; descriptors && (entry = readdir(descriptors));) {
        const int descriptor = (int)strtol(entry->d_name, NULL, 10);
        if (descriptor > PARENT_SOCKET && descriptor != dirfd(descriptors))
            close(descriptor);
    }
    if (descriptors)
        closedir(descriptors);
    return words[WORD_ARGUMENT];
}

void process_follow_parent(char **words) {
    sigset_t none;
    prctl(PR_SET_PDEATHSIG, SIGKILL);
    if (getppid() != strtol(words[WORD_PARENT], NULL, 10))
        _exit(EXIT_FAILURE);
    sigemptyset(&none);
    sigprocmask(SIG_SETMASK, &none, NULL);
}
