#include "kinds.h"

namespace ledd::protocols {

const Protocol& of(const chips::Chip& chip) {
    switch (chip.protocol) {
    case chips::Protocol::one_wire:
        return one_wire();
    case chips::Protocol::clocked:
        return clocked();
    case chips::Protocol::latched:
        break;
    }
    return latched();
}

}  // namespace ledd::protocols
