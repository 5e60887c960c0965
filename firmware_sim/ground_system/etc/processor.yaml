realtime:
  services:
    - class: org.yamcs.StreamTmPacketProvider
    - class: org.yamcs.StreamTcCommandReleaser
    - class: org.yamcs.tctm.StreamParameterProvider
    - class: org.yamcs.algorithms.AlgorithmManager
  config:
    subscribeAll: true

# The web pages replay the archive with these, to plot a parameter or take a packet apart.
Archive: &replay
  services:
    - class: org.yamcs.tctm.ReplayService
ParameterArchive: *replay
ArchiveRetrieval: *replay
