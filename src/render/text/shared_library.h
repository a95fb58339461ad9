// Linked libraries take memory from the start, and most daemons never draw from a font.
#pragma once

#include <dlfcn.h>
#include <fmt/core.h>

#include <initializer_list>
#include <string_view>

#include "ledd/base/error.h"
#include "ledd/base/handle.h"

namespace ledd::render {

/// Loaded for as long as this lives.
class SharedLibrary {
public:
    /// Takes the first of `files` that loads. Throws InvalidInput, which names the package.
    SharedLibrary(std::initializer_list<const char*> files, std::string_view package) {
        for (const char* file : files) {
            if (!library_) {
                library_.reset(dlopen(file, RTLD_NOW | RTLD_LOCAL));
            }
        }
        if (!library_) {
            throw InvalidInput(
                fmt::format("this text needs the package {}: {}", package, dlerror()));
        }
    }

    template <typename Function>
    Function* find(const char* name) const {
        void* const address = dlsym(library_.get(), name);
        if (address == nullptr) {
            throw InvalidInput(fmt::format("a library that this text needs lacks {}", name));
        }
        return reinterpret_cast<Function*>(address);
    }

private:
    Handle<void, dlclose> library_;
};

/// A function of the library, with the type that its header declares.
#define LEDD_FUNCTION(library, name) (library).find<decltype(name)>(#name)

}  // namespace ledd::render
