// A family that crashes takes the process with it. Before that, say on which graph.
#include "core/crash.hpp"

#include <signal.h>
#include <unistd.h>

#include <initializer_list>

#include "core/graph6.hpp"

namespace {

thread_local const earsearch_graph *watched;
thread_local char handler_stack[1 << 16]; // the crash may be a stack overflow

void say(const char *text, size_t length) {
    if (write(STDERR_FILENO, text, length) < 0)
        _exit(1);
}

void on_crash(int number) {
    if (!watched) {
        signal(number, SIG_DFL);
        raise(number);
        return;
    }
    const char *cause = number == SIGABRT  ? "error: the family aborted on the graph "
                        : number == SIGFPE ? "error: the family divided by zero on the graph "
                                           : "error: the family crashed on the graph ";
    Graph6 code;
    code.encode(*watched);
    say(cause, strlen(cause));
    say(code.bytes, size_t(code.length) + 1);
    _exit(1);
}

} // namespace

const earsearch_graph *watch_graph(const earsearch_graph *graph) {
    const earsearch_graph *before = watched;
    watched = graph;
    return before;
}

void earsearch_report_crashes(void) {
    stack_t stack = {};
    stack.ss_sp = handler_stack;
    stack.ss_size = sizeof handler_stack;
    sigaltstack(&stack, nullptr);
    struct sigaction action = {};
    action.sa_handler = on_crash;
    action.sa_flags = SA_ONSTACK;
    for (int number : {SIGSEGV, SIGBUS, SIGFPE, SIGILL, SIGTRAP, SIGABRT})
        sigaction(number, &action, nullptr);
}
