#include "ledd/render/runs.h"

#include <algorithm>
#include <utility>

#include "ledd/render/animation.h"

namespace ledd::render {

bool Run::shows_effect(Time now) const {
    return motion && !motion->animation->is_over(motion->age(now));
}

std::optional<Time> Run::next_change(Time now) const {
    std::optional<Time> next;
    if (shows_effect(now)) {
        if (const auto age = motion->animation->next_change(motion->age(now))) {
            next = motion->start + *age;
        }
    }
    return is_fading(now) ? sooner(next, fade->time.next_step(now, fade->steps)) : next;
}

void paint(Runs& runs, Run run) {
    if (run.first == run.end) {
        return;
    }
    const auto alike = [&run](const Run& other) {
        return other.motion == run.motion && other.fade == run.fade && other.layer == run.layer;
    };
    // [from, to) are the runs that it overlaps or touches. Only the outer two can stick out.
    const auto from = std::ranges::lower_bound(runs, run.first, {}, &Run::end);
    const auto to = std::ranges::upper_bound(runs, run.end, {}, &Run::first);
    Run before;
    Run after;
    if (from != to && from->first < run.first) {
        if (alike(*from)) {
            run.first = from->first;
        } else {
            before = *from;
            before.end = run.first;
        }
    }
    if (from != to && (to - 1)->end > run.end) {
        if (alike(*(to - 1))) {
            run.end = (to - 1)->end;
        } else {
            after = *(to - 1);
            after.first = run.end;
        }
    }
    auto place = runs.erase(from, to);
    for (Run* piece : {&before, &run, &after}) {
        if (piece->first != piece->end) {
            place = runs.insert(place, std::move(*piece)) + 1;
        }
    }
}

void restyle(Runs& runs, std::size_t first, std::size_t end,
             const std::function<void(Run&)>& change) {
    for (Run piece : Runs(runs)) {
        piece.first = std::max(piece.first, first);
        piece.end = std::min(piece.end, end);
        if (piece.first < piece.end) {
            change(piece);
            paint(runs, std::move(piece));
        }
    }
}

}  // namespace ledd::render
