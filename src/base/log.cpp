#include "ledd/base/log.h"

// This file and line would say nothing of where an entry comes from.
#define SD_JOURNAL_SUPPRESS_LOCATION

#include <sys/stat.h>
#include <syslog.h>
#include <systemd/sd-journal.h>
#include <unistd.h>

#include <array>
#include <atomic>
#include <cstdio>
#include <cstdlib>
#include <ctime>

#include "ledd/base/text.h"

namespace ledd::log {
namespace {

/// JOURNAL_STREAM is inherited, so it counts only if it describes our own standard error.
bool stderr_is_journal() {
    const char* stream = std::getenv("JOURNAL_STREAM");
    struct stat status {};
    return stream != nullptr && fstat(STDERR_FILENO, &status) == 0 &&
           stream == fmt::format("{}:{}", status.st_dev, status.st_ino);
}

struct Style {
    int priority;
    std::string_view name;
    std::string_view color;
};

constexpr std::array styles{Style{LOG_DEBUG, "debug", "36"}, Style{LOG_INFO, "info", "32"},
                            Style{LOG_WARNING, "warning", "33;1"}, Style{LOG_ERR, "error", "31;1"}};

std::atomic<Level> lowest_written = Level::info;

void write_to_stderr(const Style& style, const std::string& text) {
    static const bool in_color = isatty(STDERR_FILENO) != 0 && std::getenv("NO_COLOR") == nullptr;
    timespec now{};
    clock_gettime(CLOCK_REALTIME, &now);
    std::tm local{};
    localtime_r(&now.tv_sec, &local);
    const std::string name = in_color ? fmt::format("\033[{}m{}\033[m", style.color, style.name)
                                      : std::string(style.name);
    // As one write, so that the lines of two threads do not mix.
    const std::string line =
        fmt::format("{:02}:{:02}:{:02}.{:03} {}: {}\n", local.tm_hour, local.tm_min, local.tm_sec,
                    now.tv_nsec / 1'000'000, name, text);
    std::fputs(line.c_str(), stderr);
}

}  // namespace

void start(Level lowest) {
    lowest_written = lowest;
}

void write(Level level, std::string_view text) {
    static const bool to_journal = stderr_is_journal();
    if (level < lowest_written) {
        return;
    }
    const Style& style = styles.at(static_cast<std::size_t>(level));
    if (to_journal) {
        sd_journal_send("MESSAGE=%s", printable(text).c_str(), "PRIORITY=%d", style.priority,
                        nullptr);
    } else {
        write_to_stderr(style, printable(text));
    }
}

}  // namespace ledd::log
