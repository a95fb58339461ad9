#include "ledd/daemon/snapshot.h"

#include "ledd/base/log.h"
#include "ledd/daemon/light.h"

namespace ledd::daemon {

Snapshot take_snapshot(const config::Chain& chain, const output::Look& look, Time now) {
    const std::vector<render::View> views = render::views_of(chain);
    Snapshot snapshot{.picture = look.scene.sketch(render::Scene::base, views, now),
                      .configured_brightness = chain.brightness};
    for (std::size_t i = 0; i < views.size(); ++i) {
        snapshot.dimmers[views[i].segment] = look.dimmers[i];
    }
    return snapshot;
}

output::Look dark_look(const config::Chain& chain) {
    output::Look look{render::Scene(chain), {}};
    for (const render::View& view : render::views_of(chain)) {
        look.dimmers.push_back({.first = view.first, .end = view.end()});
    }
    look.dimmers.front().brightness.to = chain.brightness;
    return look;
}

output::Look restored_look(const config::Chain& chain, const Snapshot& snapshot) {
    const std::vector<render::View> views = render::views_of(chain);
    output::Look look = dark_look(chain);
    const render::Sketch picture = refit(snapshot.picture, views, chain.channels_per_pixel());
    for (const std::string& lost : look.scene.load(render::Scene::base, picture)) {
        log::warning("{}: {}; the rest of the picture is kept", chain.name, lost);
    }

    const bool edited =
        snapshot.configured_brightness.value_or(chain.brightness) != chain.brightness;
    for (std::size_t i = 0; i < views.size(); ++i) {
        const auto saved = snapshot.dimmers.find(views[i].segment);
        if (saved == snapshot.dimmers.end()) {
            continue;
        }
        output::Dimmer& dimmer = look.dimmers[i];
        dimmer.on = saved->second.on;
        if (!can_dim(chain, views[i])) {
            dimmer.on.time = {};
        } else if (i > 0 || !edited) {
            dimmer.brightness = saved->second.brightness;
        }
    }
    return look;
}

}  // namespace ledd::daemon
