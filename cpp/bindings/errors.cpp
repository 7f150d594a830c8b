#include "errors.hpp"

#include <cstdlib>

namespace armaid::bindings {
namespace {

py::object error_class(const char* name) {
  return py::module_::import("armaid._errors").attr(name);
}

py::object error_of(const SeriesError& error) {
  return error_class("SeriesError")(error.subject, error.complaint);
}

py::object error_of(const MissingValueError& error) {
  return error_class("MissingValueError")(error.subject, error.complaint, error.position);
}

void set_pending(const py::object& error) {
  PyErr_SetObject(py::type::handle_of(error).ptr(), error.ptr());
}

// A panel keeps only the message of each failure, so the type has to be recovered from that.
py::object error_of(const std::string& reason) {
  const std::string subject = "the series";  // what for_each_series calls each
  if (!reason.starts_with(subject + " ")) return py::handle(PyExc_ValueError)(reason);
  const std::string complaint = reason.substr(subject.size() + 1);
  const std::size_t number = std::min(complaint.find_first_of("0123456789"), complaint.size());
  const MissingValueError gap(subject, std::strtoll(complaint.c_str() + number, nullptr, 10));
  return complaint == gap.complaint ? error_of(gap) : error_of(SeriesError(subject, complaint));
}

}  // namespace

py::dict errors_of(const Reasons& reasons) {
  py::dict errors;
  for (const auto& [series, reason] : reasons) errors[py::int_(series)] = error_of(reason);
  return errors;
}

void bind_errors() {
  py::register_local_exception_translator([](std::exception_ptr thrown) {
    try {
      if (thrown) std::rethrow_exception(thrown);
    } catch (const MissingValueError& error) {
      set_pending(error_of(error));
    } catch (const SeriesError& error) {
      set_pending(error_of(error));
    }
  });
}

}  // namespace armaid::bindings
