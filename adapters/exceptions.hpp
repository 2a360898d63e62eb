// The border that no exception crosses.
#ifndef MF_ADAPTERS_EXCEPTIONS_HPP
#define MF_ADAPTERS_EXCEPTIONS_HPP

#include <exception>
#include <new>

extern "C" {
#include "components/base/status.h"
}

namespace mf {

// The status that `body` returns, or that of what it throws.
template <class Body> mf_status guard(const char *library, mf_error *error, Body body) noexcept {
  try {
    return body();
  } catch (const std::bad_alloc &) {
    return mf_error_no_memory(error, library);
  } catch (const std::exception &exception) {
    return mf_error_set(error, MF_SYSTEM_ERROR, "%s failed: %s", library, exception.what());
  } catch (...) {
    return mf_error_set(error, MF_SYSTEM_ERROR, "%s failed", library);
  }
}

} // namespace mf

#endif
