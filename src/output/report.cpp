#include "ledd/output/report.h"

#include <algorithm>
#include <utility>

namespace ledd::output {

void Noticeboard::showing(const Painting& painting, double idle_ma, bool transmitted) {
    const std::lock_guard lock(mutex_);
    unannounced_ |= std::exchange(report_.limiting, painting.limiting) != painting.limiting;
    report_.current_ma = idle_ma + painting.ma;
    report_.frames_sent += transmitted ? 1 : 0;
    levels_.assign(painting.levels);
    duty_ = painting.duty;
}

void Noticeboard::sent(std::uint64_t sequence) {
    {
        const std::lock_guard lock(mutex_);
        unannounced_ |= std::exchange(report_.sent, sequence) != sequence;
        unannounced_ |= std::exchange(report_.problem, Problem::none) != Problem::none;
        report_.cause.clear();
    }
    announce();
}

void Noticeboard::failed(std::uint64_t sequence, Problem problem, std::string_view cause) {
    {
        const std::lock_guard lock(mutex_);
        unannounced_ |=
            std::exchange(report_.failed, sequence) != sequence || report_.cause != cause;
        report_.problem = problem;
        report_.cause = cause;
    }
    announce();
}

void Noticeboard::announce() {
    if (std::exchange(unannounced_, false)) {
        answered_.notify_all();
        on_news_();
    }
}

void Noticeboard::refreshing_at(double hz, std::uint64_t overruns) {
    const std::lock_guard lock(mutex_);
    report_.refresh_hz = hz;
    report_.overruns = overruns;
}

Report Noticeboard::read() const {
    const std::lock_guard lock(mutex_);
    return report_;
}

std::vector<double> Noticeboard::shown(unsigned max_level) const {
    const std::lock_guard lock(mutex_);
    const Levels levels = levels_;
    std::vector<double> light(levels.size());
    for (std::size_t i = 0; i < light.size(); ++i) {
        light[i] = duty_ * levels[i] / max_level;
    }
    return light;
}

bool Noticeboard::is_showing(const Painting& painting) const {
    const std::lock_guard lock(mutex_);
    return painting.duty == duty_ && painting.levels == Levels(levels_);
}

void Noticeboard::await(std::uint64_t sequence, Time deadline) const {
    std::unique_lock lock(mutex_);
    answered_.wait_until(lock, deadline,
                         [&] { return std::max(report_.sent, report_.failed) >= sequence; });
}

}  // namespace ledd::output
