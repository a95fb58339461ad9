#include "ledd/bus/service.h"

#include <list>
#include <map>
#include <utility>

#include "objects.h"

namespace ledd::bus {
namespace {

std::string path_of(const daemon::Chain& chain, const render::View& view) {
    const std::string path = "/io/ledd1/chains/" + chain.config().name;
    return view.segment.empty() ? path : path + "/segments/" + view.segment;
}

std::string supply_path(const std::string& name) {
    return "/io/ledd1/supplies/" + name;
}

}  // namespace

/// Of one connection. A signal that cannot be sent is dropped: the bus is going away.
class Service::Objects {
public:
    Objects(sd_bus* bus, daemon::Daemon& daemon)
        : bus_(sd_bus_ref(bus)),
          daemon_(daemon),
          owners_(daemon.chains()),
          manager_(publish_manager(bus, daemon)) {
        publish();
    }

    void reloaded() {
        const Interfaces before = std::exchange(published_, {});
        publish();
        for (const auto& [path, interface] : before) {
            if (!published_.contains(path)) {
                sd_bus_emit_interfaces_removed(bus_.get(), path.c_str(), interface, nullptr);
            }
        }
        for (const auto& [path, interface] : published_) {
            if (before.contains(path)) {
                sd_bus_emit_properties_changed_strv(bus_.get(), path.c_str(), interface, nullptr);
            } else {
                sd_bus_emit_object_added(bus_.get(), path.c_str());
            }
        }
        sd_bus_emit_properties_changed_strv(bus_.get(), manager_path, manager_interface, nullptr);
    }

    void changed(const daemon::Chain& chain, daemon::Change change) {
        for (ChainObject& object : chains_) {
            if (&object.chain == &chain) {
                signal_change(object, change);
            }
        }
        for (const config::Chain& part : config::wired_parts(chain.config())) {
            if (change == daemon::Change::limiting && !part.supply.empty()) {
                signal(supply_path(part.supply), supply_interface, {"Limiting"});
            }
        }
    }

    void presets_changed() const {
        signal(manager_path, manager_interface, {"Presets", "Playlists", "PresetProblems"});
    }

    void schedule_changed() const {
        signal(manager_path, manager_interface, {"ClockKnown", "Schedule"});
    }

    Owners& owners() { return owners_; }

private:
    using Interfaces = std::map<std::string, const char*>;

    void publish() {
        slots_.clear();
        chains_.clear();
        supplies_.clear();
        for (const auto& chain : daemon_.chains().all()) {
            for (std::size_t i = 0; i < chain->views().size(); ++i) {
                const render::View& view = chain->views()[i];
                const std::string path = path_of(*chain, view);
                chains_.push_back({daemon_, owners_, *chain, view, i, path});
                for (Slot& slot : publish_chain(bus_.get(), chains_.back())) {
                    slots_.push_back(std::move(slot));
                }
                published_[path] = chain_interface;
            }
        }
        for (const config::Supply& supply : daemon_.config().supplies) {
            const std::string path = supply_path(supply.name);
            supplies_.push_back({daemon_, supply});
            slots_.push_back(publish_supply(bus_.get(), path, supplies_.back()));
            published_[path] = supply_interface;
        }
    }

    void signal_change(ChainObject& object, daemon::Change change) const {
        switch (change) {
        case daemon::Change::light:
            signal(object.path, chain_interface, reread_light(object));
            break;
        case daemon::Change::shown:
            if (object.view.segment.empty()) {
                sd_bus_emit_signal(bus_.get(), object.path.c_str(), chain_interface,
                                   "PictureChanged", "");
            }
            break;
        case daemon::Change::layers:
            signal(object.path, chain_interface, {"Layers"});
            break;
        case daemon::Change::state:
            signal(object.path, chain_interface, {"State"});
            break;
        case daemon::Change::limiting:
            signal(object.path, chain_interface, {"Limiting"});
            break;
        }
    }

    void signal(const std::string& path, const char* interface,
                std::vector<const char*> properties) const {
        if (!properties.empty()) {
            properties.push_back(nullptr);
            sd_bus_emit_properties_changed_strv(bus_.get(), path.c_str(), interface,
                                                const_cast<char**>(properties.data()));
        }
    }

    Handle<sd_bus, sd_bus_unref> bus_;
    daemon::Daemon& daemon_;
    Owners owners_;
    std::vector<Slot> manager_;
    std::list<ChainObject> chains_;
    std::list<SupplyObject> supplies_;
    std::vector<Slot> slots_;
    Interfaces published_;
};

Service::Service(Connection& connection, daemon::Daemon& daemon)
    : connection_(connection),
      daemon_(daemon),
      objects_(std::make_unique<Objects>(connection.get(), daemon)) {
    connection_.on_reconnect = [this] {
        objects_->owners().all_left();
        objects_ = std::make_unique<Objects>(connection_.get(), daemon_);
    };
    daemon_.on_reload = [this] { objects_->reloaded(); };
    daemon_.presets().on_change = [this] { objects_->presets_changed(); };
    daemon_.scheduler().on_change = [this] { objects_->schedule_changed(); };
    daemon_.on_change = [this](const daemon::Chain& chain, daemon::Change change) {
        objects_->changed(chain, change);
    };
}

Service::~Service() {
    connection_.on_reconnect = nullptr;
    daemon_.on_reload = nullptr;
    daemon_.on_change = nullptr;
    daemon_.scheduler().on_change = nullptr;
    daemon_.presets().on_change = [] {};
}

}  // namespace ledd::bus
