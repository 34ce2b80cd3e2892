apiVersion: v2
name: pcdbridge
description: OPC UA servers for Saia PCD controllers and Modbus devices, one server or one pair for each group of channels
type: application
version: 0.2.0
appVersion: "0.2.0"
kubeVersion: ">=1.25.0-0"
