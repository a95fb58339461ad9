#include "ledd/daemon/state_file.h"

#include <unistd.h>

#include <algorithm>
#include <cstdio>
#include <system_error>
#include <utility>

#include "ledd/base/file.h"
#include "ledd/base/log.h"
#include "ledd/daemon/state_directory.h"
#include "snapshot_json.h"

namespace ledd::daemon {
namespace {

using namespace std::chrono_literals;

/// Lets a script finish what it is doing, and is still soon enough for most power cuts.
constexpr Duration save_delay = 5s;
/// At most 288 writes a day spares an SD card.
constexpr Duration min_save_interval = 5min;
constexpr std::size_t max_state_bytes = 64 << 20;
constexpr int state_version = 1;

std::string encode_state(const SavedState& state) {
    return nlohmann::json{{"version", state_version}, {"chains", encode_chains(state)}}.dump(1) +
           "\n";
}

SavedState decode_state(std::string_view text) {
    SavedState state;
    read_stored(text, state_version,
                [&](const nlohmann::json& file) { state = decode_chains(file.at("chains")); });
    return state;
}

void warn_unsaved(const std::exception& error) {
    log::warning("{}; the picture is not saved", error.what());
}

}  // namespace

StateFile::StateFile(sd_event* loop, std::string directory, std::function<SavedState()> collect)
    : directory_(std::move(directory)),
      collect_(std::move(collect)),
      timer_(loop, [this] { save(); }) {}

SavedState StateFile::load() {
    if (directory_.empty()) {
        log::warning(
            "there is no state directory, so nothing is restored or saved. Give --state-dir");
        return {};
    }
    if (access(path().c_str(), F_OK) != 0) {
        return {};
    }
    try {
        on_disk_ = read_file(path(), max_state_bytes);
        return decode_state(on_disk_);
    } catch (const std::runtime_error& error) {
        unreadable_ = true;
        log::warning("cannot restore from {}: {}; starting dark", path(), error.what());
        return {};
    }
}

void StateFile::touch() {
    touched_ = true;
    if (!directory_.empty() && !timer_.running()) {
        const Time now = current_time();
        timer_.start(last_write_ ? std::max(save_delay, *last_write_ + min_save_interval - now)
                                 : save_delay);
    }
}

void StateFile::flush(bool even_untouched) noexcept {
    try {
        timer_.stop();
        if (touched_ || even_untouched) {
            save();
        }
        finish_writing();
    } catch (const std::exception& error) {
        warn_unsaved(error);
    }
}

// An SD card can take seconds over a write, so that is left to a thread.
void StateFile::save() {
    finish_writing();
    const SavedState state = directory_.empty() ? SavedState{} : collect_();
    std::string text = encode_state(state);
    if (state.empty() || text == on_disk_) {
        return;
    }
    last_write_ = current_time();
    on_disk_ = std::move(text);
    const auto write = [this] {
        try {
            make_state_directory(directory_);
            if (std::exchange(unreadable_, false) &&
                std::rename(path().c_str(), (path() + ".unreadable").c_str()) == 0) {
                log::warning("the file that could not be read is kept as {}.unreadable", path());
            }
            replace_file(path(), on_disk_);
        } catch (const std::exception& error) {
            warn_unsaved(error);
            on_disk_.clear();
        }
    };
    try {
        writing_ = std::thread(write);
    } catch (const std::system_error&) {
        write();  // No thread is to be had.
    }
}

void StateFile::finish_writing() {
    if (writing_.joinable()) {
        writing_.join();
    }
}

}  // namespace ledd::daemon
