# There is no login, so this must stay on the loopback address.
services:
  - class: org.yamcs.http.HttpServer
    args:
      address: 127.0.0.1
      port: ${eclipse.web.port}

dataDir: data
secretKey: "${eclipse.secret}"
instances:
  - eclipse
buckets:
  - name: displays
    path: displays
