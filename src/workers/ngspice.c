/* The worker program that simulates: the only code that calls libngspice. */
#include "base/memory.h"
#include "base/monitor.h"
#include "base/process.h"
#include "base/text.h"
#include "spice/job.h"

#include <fcntl.h>
#include <ngspice/sharedspice.h>
#include <search.h>
#include <signal.h>
#include <string.h>
#include <unistd.h>

enum { MOST_STEPS_TO_START = 5000, MOST_STEPS_IN_A_DRIVE = 2000 };

static const char NO_OPERATING_POINT[] = "no operating point was found for the start";

typedef struct {
    const SpiceJob *job;
    FILE *pipe;
    double flushed_at;
    int *vectors;  /* [1 + probes] where ngspice keeps the time and each probe */
    double *point; /* [2 + probes] */
    bool unsent;   /* a driven worker holds its point until it knows the next step */
    bool arrived;  /* at the stop time */
    size_t next_output_time, steps_to_start, steps_in_drive, drives_to_sleep;
    char version[32];
    char *text;   /* that the deck's lines point into */
    bool running; /* start-up chatter is not passed on */
} Child;

static void send_message(Child *child, MessageKind kind, const void *data, size_t length) {
    const MessageHeader header = {kind, (uint32_t)length};
    fwrite(&header, sizeof header, 1, child->pipe);
    fwrite(data, 1, length, child->pipe);
    const double now = monitor_clock();
    if (kind != MESSAGE_POINT || now - child->flushed_at > 0.002) {
        if (fflush(child->pipe) != 0)
            _exit(1);
        child->flushed_at = now;
    }
}

static void send_text(Child *child, MessageKind kind, const char *text) {
    send_message(child, kind, text, strnlen(text, LONGEST_LOG_LINE));
}

static _Noreturn void give_up(Child *child, MessageKind kind, const char *reason) {
    send_text(child, kind, reason);
    _exit(1);
}

// NOLINTBEGIN(readability-non-const-parameter): libngspice fixes these signatures.
static int on_text(char *text, int id, void *user) {
    Child *child = user;
    (void)id;
    const char *version = child->running ? NULL : strstr(text, "** ngspice-");
    if (version)
        snprintf(child->version, sizeof child->version, "%.*s", (int)strcspn(version + 3, " "), version + 3);
    if (child->running && child->job->aid_taken && !child->job->aid.may_guess_start &&
        strstr(text, "Transient op started"))
        give_up(child, MESSAGE_LOG, NO_OPERATING_POINT);
    if (child->running && strncmp(text, "stderr ", 7) == 0)
        send_text(child, MESSAGE_LOG, text + 7);
    return 0;
}

static int on_status(char *text, int id, void *user) {
    (void)text, (void)id, (void)user;
    return 0;
}
// NOLINTEND(readability-non-const-parameter)

static int on_exit_request(int status, bool unload, bool quit, int id, void *user) {
    (void)status, (void)unload, (void)quit, (void)id, (void)user;
    _exit(1);
}

static int on_thread(bool running, int id, void *user) {
    (void)running, (void)id, (void)user;
    return 0;
}

static int on_vectors(pvecinfoall vectors, int id, void *user) {
    (void)vectors, (void)id, (void)user;
    return 0;
}

static int find_vector(Child *child, pvecvaluesall all, const char *name) {
    char lower[sizeof(Probe)], numbered[sizeof(Probe) + 4];
    for (size_t k = 0; k == 0 || name[k - 1]; k++)
        lower[k] = (char)(name[k] >= 'A' && name[k] <= 'Z' ? name[k] + ('a' - 'A') : name[k]);
    snprintf(numbered, sizeof numbered, "V(%s)",
             lower); /* how ngspice lists a node that starts with a digit */
    const ENTRY *found = hsearch((ENTRY){lower, NULL}, FIND);
    found = found ? found : hsearch((ENTRY){numbered, NULL}, FIND);
    if (found)
        return (int)((pvecvalues *)found->data - all->vecsa);
    char reason[200];
    snprintf(reason, sizeof reason, "the circuit has no node %s", name);
    give_up(child, MESSAGE_REFUSAL, reason);
}

static void find_vectors(Child *child, pvecvaluesall all) {
    const SpiceJob *job = child->job;
    const size_t count = 1 + job->probe_count;
    Error error;
    hdestroy();
    if (!ALLOCATE(child->vectors, count, &error) || !ALLOCATE(child->point, count + 1, &error) ||
        !hcreate(2 * (size_t)all->veccount))
        give_up(child, MESSAGE_LOG, "out of memory");
    for (int k = 0; k < all->veccount; k++)
        hsearch((ENTRY){all->vecsa[k]->name, &all->vecsa[k]}, ENTER);
    for (size_t k = 0; k < count; k++)
        child->vectors[k] = find_vector(child, all, k ? job->probes[k - 1].text : "time");
}

static void send_point(Child *child) {
    send_message(child, MESSAGE_POINT, child->point, (child->job->probe_count + 2) * sizeof *child->point);
    child->unsent = false;
}

/* ngspice's own ending differs between its versions, and from 42 on it never comes once the steps are
 * synchronised. So its analysis is set to go on for longer, and we break it off. It takes one more step. */
static void arrive(Child *child) {
    child->arrived = true;
    child->running = false;
    child->point[child->job->probe_count + 1] = 0;
    ngSpice_Command("stop when time > 0");
}

static int on_point(pvecvaluesall all, int count, int id, void *user) {
    Child *child = user;
    (void)count, (void)id;
    if (child->arrived)
        return 0;
    if (!child->vectors)
        find_vectors(child, all);
    for (size_t k = 0; k <= child->job->probe_count; k++)
        child->point[k] = all->vecsa[child->vectors[k]]->creal;
    child->unsent = true;
    if (child->point[0] >= child->job->stop_seconds * (1 - 2 * SAME_TIME))
        arrive(child);
    if (!child->job->drive || child->arrived)
        send_point(child);
    return 0;
}

// NOLINTNEXTLINE(readability-non-const-parameter): libngspice fixes the signature.
static int on_current(double *amps, double time, char *name, int id, void *user) {
    const SpiceJob *job = ((const Child *)user)->job;
    size_t source = 0;
    (void)id;
    for (name += strlen("i" PORT_NAME); *name; name++)
        source = 10 * source + (size_t)(*name - '0');
    const double *differences = job->drive->differences[source < job->source_count ? source : 0];
    *amps = differences[0] +
            (time - job->drive->times[0]) * (differences[1] + (time - job->drive->times[1]) * differences[2]);
    return 0;
}

/* The other workers seldom take more than 2 ms. If they do, the machine is busy, and there a process that
 * sleeps gets its turn sooner than one that yields. */
static void await_drive(Child *child) {
    enum { DRIVES_OF_A_BUSY_SPELL = 24 };
    static const double USUAL_SECONDS = 0.002;
    if (fflush(child->pipe) != 0)
        _exit(1);
    if (child->drives_to_sleep)
        child->drives_to_sleep--;
    else if (!socket_stay_awake(PARENT_SOCKET, USUAL_SECONDS))
        child->drives_to_sleep = DRIVES_OF_A_BUSY_SPELL;
    if (!socket_receive(PARENT_SOCKET, child->job->drive, drive_bytes(child->job->source_count)))
        _exit(1);
}

/* A worker that has had to retry gets to the agreed time in several steps, and reports only the last. */
static double follow_drive(Child *child, double time, double step) {
    Drive *drive = child->job->drive;
    if (child->unsent && time >= drive->until * (1 - 2 * SAME_TIME)) {
        child->steps_in_drive = 0;
        child->point[child->job->probe_count + 1] = step;
        send_point(child);
        await_drive(child);
    }
    if (++child->steps_in_drive > MOST_STEPS_IN_A_DRIVE)
        give_up(child, MESSAGE_LOG, "too many steps for one of the split solver's");
    if (drive->until == START_AGAIN) {
        arrive(child);
        return step;
    }
    return step_towards(drive->until, time, step);
}

static int on_step(double time, double *step, double last_step, int redo, int id, int location, void *user) {
    Child *child = user;
    (void)last_step, (void)id;
    /* Before the first point, these are the steps of ngspice's last resort for an operating point. In the
     * shared library it goes round in circles where the program would give up. */
    if (!child->vectors && ++child->steps_to_start > MOST_STEPS_TO_START)
        give_up(child, MESSAGE_LOG, NO_OPERATING_POINT);
    if (child->vectors && !child->arrived && (location == 0 || redo))
        *step = child->job->drive ? follow_drive(child, time, *step)
                                  : step_to_next_output(child->job, &child->next_output_time, time, *step);
    return 0;
}

/* ngspice runs ./.spiceinit, or else the one in the user's home, and has no switch against that. An empty
 * one in a private folder stops both. Once that folder is gone, ngspice cannot leave a file behind. */
static void start_ngspice(Child *child, const char *folder) {
    const bool private = child->job && chdir(folder) == 0 && close(creat(".spiceinit", 0600)) == 0;
    if (private) {
        if (child->job->plain)
            setenv("SPICE_SCRIPTS", folder, 1);
        ngSpice_Init(on_text, on_status, on_exit_request, on_point, on_vectors, on_thread, child);
        ngSpice_Command("set num_threads=1"); /* BSIM's threads would spin on the other workers' cores */
    }
    job_remove_folder(folder);
    if (!private)
        give_up(child, MESSAGE_LOG, "cannot write to the temporary folder");
    signal(SIGSEGV, SIG_DFL);
    signal(SIGILL, SIG_DFL);
    child->running = true;
}

/* The last line of defence: the readers of templates, models and decks have removed all of these. */
static bool could_run_a_command(const char *text) {
    static const char *const starts[] = {".control", "*ng_script", ".inc", ".lib"};
    const Span line = span_trim(span_of(text));
    for (size_t k = 0; k < COUNT_OF(starts); k++)
        if (span_starts(line, starts[k]))
            return true;
    return line.length > 1 && line.at[1] == '#'; /* "*#", or a line that ngspice may turn into it */
}

static char **split_lines(Child *child) {
    Error error;
    char *text = child->text = text_copy(child->job->deck, &error), **lines = NULL;
    size_t count = 0, capacity = 0;
    do {
        if (!RESERVE(lines, capacity, count + 4, &error) || !text)
            give_up(child, MESSAGE_LOG, "out of memory");
        lines[count] = strsep(&text, "\n");
        if (could_run_a_command(lines[count]))
            give_up(child, MESSAGE_REFUSAL,
                    "the deck holds a command or an include, which hopspice never runs");
        if (!lines[count][0])
            lines[count] = "*"; /* ngspice drops empty lines, and would then miscount */
        lines[++count] = NULL;
    } while (text && *text);
    char *end = lines[--count];
    if (child->job->klu)
        lines[count++] = ".options klu";
    if (child->job->aid.options[0])
        lines[count++] = (char *)child->job->aid.options;
    lines[count] = end, lines[count + 1] = NULL;
    return lines;
}

static void run_job(Child *child) {
    const SpiceJob *job = child->job;
    ngSpice_Init_Sync(NULL, job->drive ? on_current : NULL, on_step, NULL, child);
    char **lines = split_lines(child);
    if (ngSpice_Circ(lines) != 0)
        _exit(1);
    free(child->text);
    free(lines);
    ngSpice_Command("save none"); /* points still stream, and memory does not grow with the steps */
    if (ngSpice_Command("run") != 0)
        _exit(1);
    if (!job->drive || job->drive->until != START_AGAIN)
        send_text(child, MESSAGE_DONE, "");
}

static void forget_job(Child *child) {
    child->running = false;
    if (ngSpice_Command("delete all") != 0 || ngSpice_Command("destroy all") != 0 ||
        ngSpice_Command("remcirc") != 0)
        _exit(1);
    free(child->vectors);
    free(child->point);
}

int main(int count, char **words) {
    const char *folder = process_enter(count, words);
    SpiceJob job;
    void *memory = job_receive(PARENT_SOCKET, &job);
    Child child = {.job = memory ? &job : NULL, .pipe = fdopen(PARENT_SOCKET, "w")};
    if (!child.pipe)
        _exit(1);
    setvbuf(child.pipe, NULL, _IOFBF, 1 << 16);
    start_ngspice(&child, folder);
    process_follow_parent(words);
    const Child fresh = child;
    while (memory) {
        child = fresh;
        send_text(&child, MESSAGE_VERSION, child.version);
        run_job(&child);
        forget_job(&child);
        if (job.drive && job.drive->until == START_AGAIN) {
            job.drive->until = 0;
            continue;
        }
        free(memory);
        memory = job_receive(PARENT_SOCKET, &job);
    }
    _exit(0);
}
