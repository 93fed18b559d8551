// ESPHome has no setting for the address that it listens on. A program's own bind() replaces the C
// library's, so this one puts every socket on 127.0.0.1, at the port in LOOPBACK_PORT.
#pragma once
#include <dlfcn.h>
#include <netinet/in.h>
#include <sys/socket.h>

#include <cstdlib>

extern "C" int bind(int socket, const sockaddr *wanted, socklen_t) noexcept {
  const char *port = getenv("LOOPBACK_PORT");
  if (wanted->sa_family != AF_INET || !port) abort();
  sockaddr_in address{};
  address.sin_family = AF_INET;
  address.sin_addr.s_addr = htonl(INADDR_LOOPBACK);
  address.sin_port = htons(atoi(port));
  auto real_bind = reinterpret_cast<decltype(&bind)>(dlsym(RTLD_NEXT, "bind"));
  return real_bind(socket, reinterpret_cast<sockaddr *>(&address), sizeof address);
}
