// Home Assistant's commands, as calls to ledd.
#pragma once

#include <string_view>

#include "model.h"
#include "topics.h"

namespace ledd::mqtt {

/// Throws InvalidInput or client::Failure.
void obey(client::Client& client, const Model& model, const Entity& entity,
          std::string_view payload);

}  // namespace ledd::mqtt
