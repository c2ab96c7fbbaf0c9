#include "cli/terminal.h"

#include <signal.h>
#include <time.h>
#include <unistd.h>

enum { BAR_WIDTH = 24 };
static const char ERASE_LINE[] = "\r\033[K";

static double now_seconds(void) {
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (double)now.tv_sec + 1e-9 * (double)now.tv_nsec;
}

static void erase(Terminal *terminal) {
    if (terminal->visible)
        fputs(ERASE_LINE, stderr);
    terminal->visible = false;
}

static void on_warning(void *user, const char *message) {
    erase(user);
    fprintf(stderr, "warning: %s\n", message);
}

static void on_progress(void *user, const char *activity, double fraction) {
    Terminal *terminal = user;
    const double now = now_seconds();
    if (fraction >= 1) {
        erase(terminal);
        terminal->activity = NULL;
        return;
    }
    if (activity != terminal->activity)
        terminal->activity = activity, terminal->started_at = now;
    const double elapsed = now - terminal->started_at;
    if (elapsed < 0.3 || now - terminal->drawn_at < 0.1)
        return;
    const int filled = (int)(fraction * BAR_WIDTH);
    fprintf(stderr, "\r%s [%.*s%*s] %3.0f%%", activity, filled, "########################",
            BAR_WIDTH - filled, "", 100 * fraction);
    if (fraction > 0.02) {
        const long left = (long)(elapsed * (1 - fraction) / fraction) + 1;
        fprintf(stderr, "  %ld:%02ld left", left / 60, left % 60);
    }
    fputs("\033[K", stderr);
    terminal->drawn_at = now;
    terminal->visible = true;
}

static void on_interrupt(int number) {
    const ssize_t ignored = write(STDERR_FILENO, ERASE_LINE, sizeof ERASE_LINE - 1);
    (void)ignored;
    signal(number, SIG_DFL);
    raise(number);
}

void terminal_watch(Terminal *terminal, hs_job *job) {
    const bool interactive = isatty(STDERR_FILENO);
    *terminal = (Terminal){0};
    if (interactive && signal(SIGINT, on_interrupt) == SIG_IGN)
        signal(SIGINT, SIG_IGN);
    hs_job_watch(job, on_warning, interactive ? on_progress : NULL, terminal);
}
