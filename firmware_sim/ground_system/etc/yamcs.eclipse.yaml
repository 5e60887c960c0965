mdb:
  - type: xtce
    args:
      file: eclipse.xml # from: eclipse-predictor export xtce -o eclipse.xml

dataLinks:
  - name: simulator
    class: org.yamcs.tctm.TcpTcTmDataLink
    host: 127.0.0.1
    port: ${eclipse.link.port}
    tmStream: tm_realtime
    tcStream: tc_realtime
    packetInputStreamClassName: org.yamcs.tctm.CcsdsPacketInputStream
    packetInputStreamArgs:
      maxPacketLength: 1500
    packetPreprocessorClassName: org.yamcs.pus.PusPacketPreprocessor
    packetPreprocessorArgs:
      # A scenario has its own date, and a reset sends the onboard clock back to 0.
      useLocalGenerationTime: true
      errorDetection:
        type: CRC-16-CCIIT
    commandPostprocessorClassName: org.yamcs.pus.PusCommandPostprocessor
    commandPostprocessorArgs:
      errorDetection:
        type: CRC-16-CCIIT

streamConfig:
  tm:
    - name: tm_realtime
      processor: realtime
      rootContainer: /eclipse/CCSDSPacket
  tc:
    - name: tc_realtime
      processor: realtime
  cmdHist: [cmdhist_realtime]
  event: [events_realtime]
  param: [sys_param, proc_param]
  parameterAlarm: [alarms_realtime]

services:
  - class: org.yamcs.archive.XtceTmRecorder
  - class: org.yamcs.archive.EventRecorder
  - class: org.yamcs.archive.CommandHistoryRecorder
  - class: org.yamcs.archive.AlarmRecorder
  - class: org.yamcs.archive.ReplayServer
  - class: org.yamcs.parameterarchive.ParameterArchive
    args:
      realtimeFiller:
        enabled: true
      backFiller:
        automaticBackfilling: false
  - class: org.yamcs.ProcessorCreatorService
    args:
      name: realtime
      type: realtime
  - class: org.yamcs.pus.PusEventDecoder
    args:
      eventIdParameter: /eclipse/event
      eventTemplateFile: events.json
