<?xml version="1.0" encoding="UTF-8"?>
<!--
  The object types of pcdbridge. The server loads them from this file.

  Members have their browse names in the namespace of the tags, so that one namespace index serves
  for a whole browse path. Each node names its parent by its one inverse reference, and a type comes
  after its supertype. NodeIds are never changed or used again.

  i=58 BaseObjectType, i=61 FolderType, i=63 BaseDataVariableType, i=68 PropertyType,
  i=78 Mandatory, i=80 Optional
-->
<UANodeSet xmlns="http://opcfoundation.org/UA/2011/03/UANodeSet.xsd">
  <NamespaceUris>
    <Uri>urn:pcdbridge:types</Uri>
    <Uri>urn:pcdbridge:tags</Uri>
  </NamespaceUris>
  <Models>
    <Model ModelUri="urn:pcdbridge:types" Version="1.0.0" PublicationDate="2026-12-20T00:00:00Z">
      <RequiredModel ModelUri="http://opcfoundation.org/UA/" Version="1.04" PublicationDate="2019-05-01T00:00:00Z"/>
    </Model>
  </Models>
  <Aliases>
    <Alias Alias="Boolean">i=1</Alias>
    <Alias Alias="UInt16">i=5</Alias>
    <Alias Alias="Int32">i=6</Alias>
    <Alias Alias="UInt32">i=7</Alias>
    <Alias Alias="UInt64">i=9</Alias>
    <Alias Alias="Double">i=11</Alias>
    <Alias Alias="String">i=12</Alias>
    <Alias Alias="DateTime">i=13</Alias>
    <Alias Alias="ByteString">i=15</Alias>
    <Alias Alias="Duration">i=290</Alias>
    <Alias Alias="Argument">i=296</Alias>
    <Alias Alias="HasModellingRule">i=37</Alias>
    <Alias Alias="HasTypeDefinition">i=40</Alias>
    <Alias Alias="HasSubtype">i=45</Alias>
    <Alias Alias="HasProperty">i=46</Alias>
    <Alias Alias="HasComponent">i=47</Alias>
  </Aliases>

  <!-- DeviceType -->
  <UAObjectType NodeId="ns=1;i=1000" BrowseName="1:DeviceType">
    <DisplayName>DeviceType</DisplayName>
    <Description>A station on a channel. Its tags are added beneath it.</Description>
    <References>
      <Reference ReferenceType="HasSubtype" IsForward="false">i=58</Reference>
    </References>
  </UAObjectType>
  <UAObject NodeId="ns=1;i=1001" BrowseName="2:_status" ParentNodeId="ns=1;i=1000">
    <DisplayName>_status</DisplayName>
    <Description>What the server knows of the device without asking it</Description>
    <References>
      <Reference ReferenceType="HasComponent" IsForward="false">ns=1;i=1000</Reference>
      <Reference ReferenceType="HasTypeDefinition">i=61</Reference>
      <Reference ReferenceType="HasModellingRule">i=78</Reference>
    </References>
  </UAObject>
  <UAVariable NodeId="ns=1;i=1002" BrowseName="2:Online" ParentNodeId="ns=1;i=1001" DataType="Boolean">
    <DisplayName>Online</DisplayName>
    <Description>Whether the device answers</Description>
    <References>
      <Reference ReferenceType="HasComponent" IsForward="false">ns=1;i=1001</Reference>
      <Reference ReferenceType="HasTypeDefinition">i=63</Reference>
      <Reference ReferenceType="HasModellingRule">i=78</Reference>
    </References>
  </UAVariable>
  <UAVariable NodeId="ns=1;i=1003" BrowseName="2:LastError" ParentNodeId="ns=1;i=1001" DataType="String">
    <DisplayName>LastError</DisplayName>
    <Description>The last fault and its cause; empty if there has been none</Description>
    <References>
      <Reference ReferenceType="HasComponent" IsForward="false">ns=1;i=1001</Reference>
      <Reference ReferenceType="HasTypeDefinition">i=63</Reference>
      <Reference ReferenceType="HasModellingRule">i=78</Reference>
    </References>
  </UAVariable>
  <UAVariable NodeId="ns=1;i=1004" BrowseName="2:LastResponse" ParentNodeId="ns=1;i=1001" DataType="DateTime">
    <DisplayName>LastResponse</DisplayName>
    <Description>When the device last answered; the null date if it never has</Description>
    <References>
      <Reference ReferenceType="HasComponent" IsForward="false">ns=1;i=1001</Reference>
      <Reference ReferenceType="HasTypeDefinition">i=63</Reference>
      <Reference ReferenceType="HasModellingRule">i=78</Reference>
    </References>
  </UAVariable>
  <UAVariable NodeId="ns=1;i=1005" BrowseName="2:RoundTripTime" ParentNodeId="ns=1;i=1001" DataType="Duration">
    <DisplayName>RoundTripTime</DisplayName>
    <Description>Of the last exchange that was answered, in milliseconds</Description>
    <References>
      <Reference ReferenceType="HasComponent" IsForward="false">ns=1;i=1001</Reference>
      <Reference ReferenceType="HasTypeDefinition">i=63</Reference>
      <Reference ReferenceType="HasModellingRule">i=78</Reference>
    </References>
  </UAVariable>
  <UAVariable NodeId="ns=1;i=1006" BrowseName="2:Requests" ParentNodeId="ns=1;i=1001" DataType="UInt64">
    <DisplayName>Requests</DisplayName>
    <Description>Telegrams sent, with retries and probes</Description>
    <References>
      <Reference ReferenceType="HasComponent" IsForward="false">ns=1;i=1001</Reference>
      <Reference ReferenceType="HasTypeDefinition">i=63</Reference>
      <Reference ReferenceType="HasModellingRule">i=78</Reference>
    </References>
  </UAVariable>
  <UAVariable NodeId="ns=1;i=1007" BrowseName="2:Timeouts" ParentNodeId="ns=1;i=1001" DataType="UInt64">
    <DisplayName>Timeouts</DisplayName>
    <Description>Requests that got no reply in time</Description>
    <References>
      <Reference ReferenceType="HasComponent" IsForward="false">ns=1;i=1001</Reference>
      <Reference ReferenceType="HasTypeDefinition">i=63</Reference>
      <Reference ReferenceType="HasModellingRule">i=78</Reference>
    </References>
  </UAVariable>
  <UAVariable NodeId="ns=1;i=1008" BrowseName="2:Retries" ParentNodeId="ns=1;i=1001" DataType="UInt64">
    <DisplayName>Retries</DisplayName>
    <Description>Requests that were sent again</Description>
    <References>
      <Reference ReferenceType="HasComponent" IsForward="false">ns=1;i=1001</Reference>
      <Reference ReferenceType="HasTypeDefinition">i=63</Reference>
      <Reference ReferenceType="HasModellingRule">i=78</Reference>
    </References>
  </UAVariable>
  <UAVariable NodeId="ns=1;i=1009" BrowseName="2:CrcErrors" ParentNodeId="ns=1;i=1001" DataType="UInt64">
    <DisplayName>CrcErrors</DisplayName>
    <Description>Replies with a wrong checksum</Description>
    <References>
      <Reference ReferenceType="HasComponent" IsForward="false">ns=1;i=1001</Reference>
      <Reference ReferenceType="HasTypeDefinition">i=63</Reference>
      <Reference ReferenceType="HasModellingRule">i=78</Reference>
    </References>
  </UAVariable>
  <UAVariable NodeId="ns=1;i=1010" BrowseName="2:Refusals" ParentNodeId="ns=1;i=1001" DataType="UInt64">
    <DisplayName>Refusals</DisplayName>
    <Description>Requests answered with a NAK or an exception</Description>
    <References>
      <Reference ReferenceType="HasComponent" IsForward="false">ns=1;i=1001</Reference>
      <Reference ReferenceType="HasTypeDefinition">i=63</Reference>
      <Reference ReferenceType="HasModellingRule">i=78</Reference>
    </References>
  </UAVariable>
  <UAVariable NodeId="ns=1;i=1011" BrowseName="2:Overruns" ParentNodeId="ns=1;i=1001" DataType="UInt64">
    <DisplayName>Overruns</DisplayName>
    <Description>Scans that came more than their interval late</Description>
    <References>
      <Reference ReferenceType="HasComponent" IsForward="false">ns=1;i=1001</Reference>
      <Reference ReferenceType="HasTypeDefinition">i=63</Reference>
      <Reference ReferenceType="HasModellingRule">i=78</Reference>
    </References>
  </UAVariable>
  <UAVariable NodeId="ns=1;i=1012" BrowseName="2:Strays" ParentNodeId="ns=1;i=1001" DataType="UInt64">
    <DisplayName>Strays</DisplayName>
    <Description>Frames dropped as late, repeated, malformed or another's</Description>
    <References>
      <Reference ReferenceType="HasComponent" IsForward="false">ns=1;i=1001</Reference>
      <Reference ReferenceType="HasTypeDefinition">i=63</Reference>
      <Reference ReferenceType="HasModellingRule">i=78</Reference>
    </References>
  </UAVariable>
  <UAVariable NodeId="ns=1;i=1090" BrowseName="2:Frames" ParentNodeId="ns=1;i=1001" DataType="UInt64">
    <DisplayName>Frames</DisplayName>
    <Description>Frames that came unasked, and were taken</Description>
    <References>
      <Reference ReferenceType="HasComponent" IsForward="false">ns=1;i=1001</Reference>
      <Reference ReferenceType="HasTypeDefinition">i=63</Reference>
      <Reference ReferenceType="HasModellingRule">i=78</Reference>
    </References>
  </UAVariable>
  <UAVariable NodeId="ns=1;i=1013" BrowseName="2:WatchedTags" ParentNodeId="ns=1;i=1001" DataType="UInt32">
    <DisplayName>WatchedTags</DisplayName>
    <Description>Monitored items that the device is polled for</Description>
    <References>
      <Reference ReferenceType="HasComponent" IsForward="false">ns=1;i=1001</Reference>
      <Reference ReferenceType="HasTypeDefinition">i=63</Reference>
      <Reference ReferenceType="HasModellingRule">i=78</Reference>
    </References>
  </UAVariable>
  <UAVariable NodeId="ns=1;i=1014" BrowseName="2:Learned" ParentNodeId="ns=1;i=1001" DataType="String" ValueRank="1" ArrayDimensions="0">
    <DisplayName>Learned</DisplayName>
    <Description>The refused addresses, limits and missing commands found so far</Description>
    <References>
      <Reference ReferenceType="HasComponent" IsForward="false">ns=1;i=1001</Reference>
      <Reference ReferenceType="HasTypeDefinition">i=63</Reference>
      <Reference ReferenceType="HasModellingRule">i=78</Reference>
    </References>
  </UAVariable>
  <UAVariable NodeId="ns=1;i=1015" BrowseName="2:Heartbeat" ParentNodeId="ns=1;i=1001" DataType="Boolean">
    <DisplayName>Heartbeat</DisplayName>
    <Description>Whether the heartbeat is being sent</Description>
    <References>
      <Reference ReferenceType="HasComponent" IsForward="false">ns=1;i=1001</Reference>
      <Reference ReferenceType="HasTypeDefinition">i=63</Reference>
      <Reference ReferenceType="HasModellingRule">i=80</Reference>
    </References>
  </UAVariable>
  <UAMethod NodeId="ns=1;i=1016" BrowseName="2:RearmHeartbeat" ParentNodeId="ns=1;i=1001">
    <DisplayName>RearmHeartbeat</DisplayName>
    <Description>Keeps the heartbeat going for another rearm-within</Description>
    <References>
      <Reference ReferenceType="HasComponent" IsForward="false">ns=1;i=1001</Reference>
      <Reference ReferenceType="HasModellingRule">i=80</Reference>
    </References>
  </UAMethod>
  <UAVariable NodeId="ns=1;i=1017" BrowseName="2:ProgramRunning" ParentNodeId="ns=1;i=1001" DataType="Boolean">
    <DisplayName>ProgramRunning</DisplayName>
    <Description>Whether the device answers, and its life counter and CPU state show that its program runs</Description>
    <References>
      <Reference ReferenceType="HasComponent" IsForward="false">ns=1;i=1001</Reference>
      <Reference ReferenceType="HasTypeDefinition">i=63</Reference>
      <Reference ReferenceType="HasModellingRule">i=80</Reference>
    </References>
  </UAVariable>
  <UAVariable NodeId="ns=1;i=1018" BrowseName="2:ClockDrift" ParentNodeId="ns=1;i=1001" DataType="Double">
    <DisplayName>ClockDrift</DisplayName>
    <Description>The seconds by which the device's clock was ahead when it was last read</Description>
    <References>
      <Reference ReferenceType="HasComponent" IsForward="false">ns=1;i=1001</Reference>
      <Reference ReferenceType="HasTypeDefinition">i=63</Reference>
      <Reference ReferenceType="HasModellingRule">i=80</Reference>
    </References>
  </UAVariable>

  <!-- PcdType -->
  <UAObjectType NodeId="ns=1;i=2000" BrowseName="1:PcdType">
    <DisplayName>PcdType</DisplayName>
    <Description>A Saia PCD</Description>
    <References>
      <Reference ReferenceType="HasSubtype" IsForward="false">ns=1;i=1000</Reference>
    </References>
  </UAObjectType>
  <UAObject NodeId="ns=1;i=2001" BrowseName="2:_pcd" ParentNodeId="ns=1;i=2000">
    <DisplayName>_pcd</DisplayName>
    <Description>What the PCD tells about itself, and its methods</Description>
    <References>
      <Reference ReferenceType="HasComponent" IsForward="false">ns=1;i=2000</Reference>
      <Reference ReferenceType="HasTypeDefinition">i=61</Reference>
      <Reference ReferenceType="HasModellingRule">i=78</Reference>
    </References>
  </UAObject>
  <UAVariable NodeId="ns=1;i=2002" BrowseName="2:CpuState" ParentNodeId="ns=1;i=2001" DataType="String">
    <DisplayName>CpuState</DisplayName>
    <Description>Run, ConditionalRun, Stop, Halt, Disconnected or Unknown</Description>
    <References>
      <Reference ReferenceType="HasComponent" IsForward="false">ns=1;i=2001</Reference>
      <Reference ReferenceType="HasTypeDefinition">i=63</Reference>
      <Reference ReferenceType="HasModellingRule">i=78</Reference>
    </References>
  </UAVariable>
  <UAVariable NodeId="ns=1;i=2003" BrowseName="2:Model" ParentNodeId="ns=1;i=2001" DataType="String">
    <DisplayName>Model</DisplayName>
    <Description>The type as the PCD abbreviates it</Description>
    <References>
      <Reference ReferenceType="HasComponent" IsForward="false">ns=1;i=2001</Reference>
      <Reference ReferenceType="HasTypeDefinition">i=63</Reference>
      <Reference ReferenceType="HasModellingRule">i=78</Reference>
    </References>
  </UAVariable>
  <UAVariable NodeId="ns=1;i=2004" BrowseName="2:Firmware" ParentNodeId="ns=1;i=2001" DataType="String">
    <DisplayName>Firmware</DisplayName>
    <Description>The firmware version as the PCD abbreviates it</Description>
    <References>
      <Reference ReferenceType="HasComponent" IsForward="false">ns=1;i=2001</Reference>
      <Reference ReferenceType="HasTypeDefinition">i=63</Reference>
      <Reference ReferenceType="HasModellingRule">i=78</Reference>
    </References>
  </UAVariable>
  <UAVariable NodeId="ns=1;i=2005" BrowseName="2:Clock" ParentNodeId="ns=1;i=2001" DataType="DateTime">
    <DisplayName>Clock</DisplayName>
    <Description>The PCD's clock, taken to be in the device's time zone</Description>
    <References>
      <Reference ReferenceType="HasComponent" IsForward="false">ns=1;i=2001</Reference>
      <Reference ReferenceType="HasTypeDefinition">i=63</Reference>
      <Reference ReferenceType="HasModellingRule">i=78</Reference>
    </References>
  </UAVariable>
  <UAVariable NodeId="ns=1;i=2006" BrowseName="2:Display" ParentNodeId="ns=1;i=2001" DataType="Int32">
    <DisplayName>Display</DisplayName>
    <Description>The display register</Description>
    <References>
      <Reference ReferenceType="HasComponent" IsForward="false">ns=1;i=2001</Reference>
      <Reference ReferenceType="HasTypeDefinition">i=63</Reference>
      <Reference ReferenceType="HasModellingRule">i=78</Reference>
    </References>
  </UAVariable>
  <UAMethod NodeId="ns=1;i=2007" BrowseName="2:SetClock" ParentNodeId="ns=1;i=2001">
    <DisplayName>SetClock</DisplayName>
    <Description>Sets the PCD's clock</Description>
    <References>
      <Reference ReferenceType="HasComponent" IsForward="false">ns=1;i=2001</Reference>
      <Reference ReferenceType="HasModellingRule">i=78</Reference>
    </References>
  </UAMethod>
  <UAVariable NodeId="ns=1;i=2008" BrowseName="InputArguments" ParentNodeId="ns=1;i=2007" DataType="Argument" ValueRank="1" ArrayDimensions="1">
    <DisplayName>InputArguments</DisplayName>
    <References>
      <Reference ReferenceType="HasProperty" IsForward="false">ns=1;i=2007</Reference>
      <Reference ReferenceType="HasTypeDefinition">i=68</Reference>
      <Reference ReferenceType="HasModellingRule">i=78</Reference>
    </References>
    <Value>
      <ListOfExtensionObject xmlns="http://opcfoundation.org/UA/2008/02/Types.xsd">
        <ExtensionObject>
          <TypeId><Identifier>i=297</Identifier></TypeId>
          <Body>
            <Argument>
              <Name>Time</Name>
              <DataType><Identifier>i=13</Identifier></DataType>
              <ValueRank>-1</ValueRank>
              <ArrayDimensions/>
              <Description><Text>Converted to the time zone of the clock</Text></Description>
            </Argument>
          </Body>
        </ExtensionObject>
      </ListOfExtensionObject>
    </Value>
  </UAVariable>
  <UAMethod NodeId="ns=1;i=2009" BrowseName="2:TriggerXob" ParentNodeId="ns=1;i=2001">
    <DisplayName>TriggerXob</DisplayName>
    <Description>Runs an exception block of the PCD's program; needs inferred-telegrams</Description>
    <References>
      <Reference ReferenceType="HasComponent" IsForward="false">ns=1;i=2001</Reference>
      <Reference ReferenceType="HasModellingRule">i=78</Reference>
    </References>
  </UAMethod>
  <UAVariable NodeId="ns=1;i=2010" BrowseName="InputArguments" ParentNodeId="ns=1;i=2009" DataType="Argument" ValueRank="1" ArrayDimensions="1">
    <DisplayName>InputArguments</DisplayName>
    <References>
      <Reference ReferenceType="HasProperty" IsForward="false">ns=1;i=2009</Reference>
      <Reference ReferenceType="HasTypeDefinition">i=68</Reference>
      <Reference ReferenceType="HasModellingRule">i=78</Reference>
    </References>
    <Value>
      <ListOfExtensionObject xmlns="http://opcfoundation.org/UA/2008/02/Types.xsd">
        <ExtensionObject>
          <TypeId><Identifier>i=297</Identifier></TypeId>
          <Body>
            <Argument>
              <Name>Number</Name>
              <DataType><Identifier>i=5</Identifier></DataType>
              <ValueRank>-1</ValueRank>
              <ArrayDimensions/>
              <Description><Text>17, 18 or 19</Text></Description>
            </Argument>
          </Body>
        </ExtensionObject>
      </ListOfExtensionObject>
    </Value>
  </UAVariable>

  <!-- ModbusDeviceType -->
  <UAObjectType NodeId="ns=1;i=3000" BrowseName="1:ModbusDeviceType">
    <DisplayName>ModbusDeviceType</DisplayName>
    <Description>A Modbus or JBUS slave</Description>
    <References>
      <Reference ReferenceType="HasSubtype" IsForward="false">ns=1;i=1000</Reference>
    </References>
  </UAObjectType>
  <UAObject NodeId="ns=1;i=3001" BrowseName="2:_modbus" ParentNodeId="ns=1;i=3000">
    <DisplayName>_modbus</DisplayName>
    <Description>The slave's own diagnostics and identity</Description>
    <References>
      <Reference ReferenceType="HasComponent" IsForward="false">ns=1;i=3000</Reference>
      <Reference ReferenceType="HasTypeDefinition">i=61</Reference>
      <Reference ReferenceType="HasModellingRule">i=78</Reference>
    </References>
  </UAObject>
  <UAVariable NodeId="ns=1;i=3002" BrowseName="2:DiagnosticRegister" ParentNodeId="ns=1;i=3001" DataType="UInt16">
    <DisplayName>DiagnosticRegister</DisplayName>
    <Description>Bits chosen by the device</Description>
    <References>
      <Reference ReferenceType="HasComponent" IsForward="false">ns=1;i=3001</Reference>
      <Reference ReferenceType="HasTypeDefinition">i=63</Reference>
      <Reference ReferenceType="HasModellingRule">i=78</Reference>
    </References>
  </UAVariable>
  <UAVariable NodeId="ns=1;i=3003" BrowseName="2:CrcErrors" ParentNodeId="ns=1;i=3001" DataType="UInt16">
    <DisplayName>CrcErrors</DisplayName>
    <Description>Frames received with a wrong checksum</Description>
    <References>
      <Reference ReferenceType="HasComponent" IsForward="false">ns=1;i=3001</Reference>
      <Reference ReferenceType="HasTypeDefinition">i=63</Reference>
      <Reference ReferenceType="HasModellingRule">i=78</Reference>
    </References>
  </UAVariable>
  <UAVariable NodeId="ns=1;i=3004" BrowseName="2:Exceptions" ParentNodeId="ns=1;i=3001" DataType="UInt16">
    <DisplayName>Exceptions</DisplayName>
    <Description>Exception replies sent</Description>
    <References>
      <Reference ReferenceType="HasComponent" IsForward="false">ns=1;i=3001</Reference>
      <Reference ReferenceType="HasTypeDefinition">i=63</Reference>
      <Reference ReferenceType="HasModellingRule">i=78</Reference>
    </References>
  </UAVariable>
  <UAVariable NodeId="ns=1;i=3005" BrowseName="2:SlaveMessages" ParentNodeId="ns=1;i=3001" DataType="UInt16">
    <DisplayName>SlaveMessages</DisplayName>
    <Description>Frames for this station</Description>
    <References>
      <Reference ReferenceType="HasComponent" IsForward="false">ns=1;i=3001</Reference>
      <Reference ReferenceType="HasTypeDefinition">i=63</Reference>
      <Reference ReferenceType="HasModellingRule">i=78</Reference>
    </References>
  </UAVariable>
  <UAVariable NodeId="ns=1;i=3006" BrowseName="2:Naks" ParentNodeId="ns=1;i=3001" DataType="UInt16">
    <DisplayName>Naks</DisplayName>
    <Description>Negative acknowledgements sent</Description>
    <References>
      <Reference ReferenceType="HasComponent" IsForward="false">ns=1;i=3001</Reference>
      <Reference ReferenceType="HasTypeDefinition">i=63</Reference>
      <Reference ReferenceType="HasModellingRule">i=78</Reference>
    </References>
  </UAVariable>
  <UAVariable NodeId="ns=1;i=3007" BrowseName="2:BusyReplies" ParentNodeId="ns=1;i=3001" DataType="UInt16">
    <DisplayName>BusyReplies</DisplayName>
    <Description>Busy or not-ready replies sent</Description>
    <References>
      <Reference ReferenceType="HasComponent" IsForward="false">ns=1;i=3001</Reference>
      <Reference ReferenceType="HasTypeDefinition">i=63</Reference>
      <Reference ReferenceType="HasModellingRule">i=78</Reference>
    </References>
  </UAVariable>
  <UAVariable NodeId="ns=1;i=3008" BrowseName="2:Busy" ParentNodeId="ns=1;i=3001" DataType="Boolean">
    <DisplayName>Busy</DisplayName>
    <Description>Whether an earlier command is still running</Description>
    <References>
      <Reference ReferenceType="HasComponent" IsForward="false">ns=1;i=3001</Reference>
      <Reference ReferenceType="HasTypeDefinition">i=63</Reference>
      <Reference ReferenceType="HasModellingRule">i=78</Reference>
    </References>
  </UAVariable>
  <UAVariable NodeId="ns=1;i=3009" BrowseName="2:EventCounter" ParentNodeId="ns=1;i=3001" DataType="UInt16">
    <DisplayName>EventCounter</DisplayName>
    <Description>Commands carried out</Description>
    <References>
      <Reference ReferenceType="HasComponent" IsForward="false">ns=1;i=3001</Reference>
      <Reference ReferenceType="HasTypeDefinition">i=63</Reference>
      <Reference ReferenceType="HasModellingRule">i=78</Reference>
    </References>
  </UAVariable>
  <UAVariable NodeId="ns=1;i=3010" BrowseName="2:MessageCounter" ParentNodeId="ns=1;i=3001" DataType="UInt16">
    <DisplayName>MessageCounter</DisplayName>
    <Description>Frames seen, as the event log counts them</Description>
    <References>
      <Reference ReferenceType="HasComponent" IsForward="false">ns=1;i=3001</Reference>
      <Reference ReferenceType="HasTypeDefinition">i=63</Reference>
      <Reference ReferenceType="HasModellingRule">i=78</Reference>
    </References>
  </UAVariable>
  <UAVariable NodeId="ns=1;i=3011" BrowseName="2:EventLog" ParentNodeId="ns=1;i=3001" DataType="ByteString">
    <DisplayName>EventLog</DisplayName>
    <Description>Up to 64 event bytes, newest first</Description>
    <References>
      <Reference ReferenceType="HasComponent" IsForward="false">ns=1;i=3001</Reference>
      <Reference ReferenceType="HasTypeDefinition">i=63</Reference>
      <Reference ReferenceType="HasModellingRule">i=78</Reference>
    </References>
  </UAVariable>
  <UAVariable NodeId="ns=1;i=3012" BrowseName="2:SlaveId" ParentNodeId="ns=1;i=3001" DataType="UInt16">
    <DisplayName>SlaveId</DisplayName>
    <Description>The kind of device, as its maker numbers it</Description>
    <References>
      <Reference ReferenceType="HasComponent" IsForward="false">ns=1;i=3001</Reference>
      <Reference ReferenceType="HasTypeDefinition">i=63</Reference>
      <Reference ReferenceType="HasModellingRule">i=78</Reference>
    </References>
  </UAVariable>
  <UAVariable NodeId="ns=1;i=3013" BrowseName="2:Running" ParentNodeId="ns=1;i=3001" DataType="Boolean">
    <DisplayName>Running</DisplayName>
    <Description>The run indicator</Description>
    <References>
      <Reference ReferenceType="HasComponent" IsForward="false">ns=1;i=3001</Reference>
      <Reference ReferenceType="HasTypeDefinition">i=63</Reference>
      <Reference ReferenceType="HasModellingRule">i=78</Reference>
    </References>
  </UAVariable>
  <UAVariable NodeId="ns=1;i=3014" BrowseName="2:SlaveReport" ParentNodeId="ns=1;i=3001" DataType="ByteString">
    <DisplayName>SlaveReport</DisplayName>
    <Description>Slave id, run indicator and device data</Description>
    <References>
      <Reference ReferenceType="HasComponent" IsForward="false">ns=1;i=3001</Reference>
      <Reference ReferenceType="HasTypeDefinition">i=63</Reference>
      <Reference ReferenceType="HasModellingRule">i=78</Reference>
    </References>
  </UAVariable>
  <UAVariable NodeId="ns=1;i=3015" BrowseName="2:VendorName" ParentNodeId="ns=1;i=3001" DataType="String">
    <DisplayName>VendorName</DisplayName>
    <Description>Who made the device</Description>
    <References>
      <Reference ReferenceType="HasComponent" IsForward="false">ns=1;i=3001</Reference>
      <Reference ReferenceType="HasTypeDefinition">i=63</Reference>
      <Reference ReferenceType="HasModellingRule">i=78</Reference>
    </References>
  </UAVariable>
  <UAVariable NodeId="ns=1;i=3016" BrowseName="2:ProductCode" ParentNodeId="ns=1;i=3001" DataType="String">
    <DisplayName>ProductCode</DisplayName>
    <Description>The maker's name for the product</Description>
    <References>
      <Reference ReferenceType="HasComponent" IsForward="false">ns=1;i=3001</Reference>
      <Reference ReferenceType="HasTypeDefinition">i=63</Reference>
      <Reference ReferenceType="HasModellingRule">i=78</Reference>
    </References>
  </UAVariable>
  <UAVariable NodeId="ns=1;i=3017" BrowseName="2:Revision" ParentNodeId="ns=1;i=3001" DataType="String">
    <DisplayName>Revision</DisplayName>
    <Description>Its major and minor revision</Description>
    <References>
      <Reference ReferenceType="HasComponent" IsForward="false">ns=1;i=3001</Reference>
      <Reference ReferenceType="HasTypeDefinition">i=63</Reference>
      <Reference ReferenceType="HasModellingRule">i=78</Reference>
    </References>
  </UAVariable>
  <UAVariable NodeId="ns=1;i=3018" BrowseName="2:ExceptionStatus" ParentNodeId="ns=1;i=3001" DataType="UInt16">
    <DisplayName>ExceptionStatus</DisplayName>
    <Description>Modbus only: eight exception status bits</Description>
    <References>
      <Reference ReferenceType="HasComponent" IsForward="false">ns=1;i=3001</Reference>
      <Reference ReferenceType="HasTypeDefinition">i=63</Reference>
      <Reference ReferenceType="HasModellingRule">i=80</Reference>
    </References>
  </UAVariable>
  <UAVariable NodeId="ns=1;i=3019" BrowseName="2:BusMessages" ParentNodeId="ns=1;i=3001" DataType="UInt16">
    <DisplayName>BusMessages</DisplayName>
    <Description>Modbus only: frames seen on the line</Description>
    <References>
      <Reference ReferenceType="HasComponent" IsForward="false">ns=1;i=3001</Reference>
      <Reference ReferenceType="HasTypeDefinition">i=63</Reference>
      <Reference ReferenceType="HasModellingRule">i=80</Reference>
    </References>
  </UAVariable>
  <UAVariable NodeId="ns=1;i=3020" BrowseName="2:Unanswered" ParentNodeId="ns=1;i=3001" DataType="UInt16">
    <DisplayName>Unanswered</DisplayName>
    <Description>Modbus only: requests left unanswered</Description>
    <References>
      <Reference ReferenceType="HasComponent" IsForward="false">ns=1;i=3001</Reference>
      <Reference ReferenceType="HasTypeDefinition">i=63</Reference>
      <Reference ReferenceType="HasModellingRule">i=80</Reference>
    </References>
  </UAVariable>
  <UAVariable NodeId="ns=1;i=3021" BrowseName="2:CharacterOverruns" ParentNodeId="ns=1;i=3001" DataType="UInt16">
    <DisplayName>CharacterOverruns</DisplayName>
    <Description>Modbus only: frames lost to a character overrun</Description>
    <References>
      <Reference ReferenceType="HasComponent" IsForward="false">ns=1;i=3001</Reference>
      <Reference ReferenceType="HasTypeDefinition">i=63</Reference>
      <Reference ReferenceType="HasModellingRule">i=80</Reference>
    </References>
  </UAVariable>
  <UAVariable NodeId="ns=1;i=3022" BrowseName="2:StatusBits" ParentNodeId="ns=1;i=3001" DataType="UInt16">
    <DisplayName>StatusBits</DisplayName>
    <Description>JBUS only: eight bits chosen by the device</Description>
    <References>
      <Reference ReferenceType="HasComponent" IsForward="false">ns=1;i=3001</Reference>
      <Reference ReferenceType="HasTypeDefinition">i=63</Reference>
      <Reference ReferenceType="HasModellingRule">i=80</Reference>
    </References>
  </UAVariable>
  <UAVariable NodeId="ns=1;i=3023" BrowseName="2:GoodFrames" ParentNodeId="ns=1;i=3001" DataType="UInt16">
    <DisplayName>GoodFrames</DisplayName>
    <Description>JBUS only: frames seen with a good checksum</Description>
    <References>
      <Reference ReferenceType="HasComponent" IsForward="false">ns=1;i=3001</Reference>
      <Reference ReferenceType="HasTypeDefinition">i=63</Reference>
      <Reference ReferenceType="HasModellingRule">i=80</Reference>
    </References>
  </UAVariable>
  <UAVariable NodeId="ns=1;i=3024" BrowseName="2:Broadcasts" ParentNodeId="ns=1;i=3001" DataType="UInt16">
    <DisplayName>Broadcasts</DisplayName>
    <Description>JBUS only: broadcasts received</Description>
    <References>
      <Reference ReferenceType="HasComponent" IsForward="false">ns=1;i=3001</Reference>
      <Reference ReferenceType="HasTypeDefinition">i=63</Reference>
      <Reference ReferenceType="HasModellingRule">i=80</Reference>
    </References>
  </UAVariable>
  <UAVariable NodeId="ns=1;i=3025" BrowseName="2:CharacterErrors" ParentNodeId="ns=1;i=3001" DataType="UInt16">
    <DisplayName>CharacterErrors</DisplayName>
    <Description>JBUS only: characters received in error</Description>
    <References>
      <Reference ReferenceType="HasComponent" IsForward="false">ns=1;i=3001</Reference>
      <Reference ReferenceType="HasTypeDefinition">i=63</Reference>
      <Reference ReferenceType="HasModellingRule">i=80</Reference>
    </References>
  </UAVariable>

  <!-- ChannelType -->
  <UAObjectType NodeId="ns=1;i=4000" BrowseName="1:ChannelType">
    <DisplayName>ChannelType</DisplayName>
    <Description>One wire or one socket</Description>
    <References>
      <Reference ReferenceType="HasSubtype" IsForward="false">i=58</Reference>
    </References>
  </UAObjectType>
  <UAVariable NodeId="ns=1;i=4001" BrowseName="2:LinkState" ParentNodeId="ns=1;i=4000" DataType="String">
    <DisplayName>LinkState</DisplayName>
    <Description>Opening, Up, Idle (the modem has hung up, because nothing is being read) or Down</Description>
    <References>
      <Reference ReferenceType="HasComponent" IsForward="false">ns=1;i=4000</Reference>
      <Reference ReferenceType="HasTypeDefinition">i=63</Reference>
      <Reference ReferenceType="HasModellingRule">i=78</Reference>
    </References>
  </UAVariable>
  <UAVariable NodeId="ns=1;i=4002" BrowseName="2:LastError" ParentNodeId="ns=1;i=4000" DataType="String">
    <DisplayName>LastError</DisplayName>
    <Description>The last fault and its cause; empty if there has been none</Description>
    <References>
      <Reference ReferenceType="HasComponent" IsForward="false">ns=1;i=4000</Reference>
      <Reference ReferenceType="HasTypeDefinition">i=63</Reference>
      <Reference ReferenceType="HasModellingRule">i=78</Reference>
    </References>
  </UAVariable>
  <UAVariable NodeId="ns=1;i=4003" BrowseName="2:Load" ParentNodeId="ns=1;i=4000" DataType="Double">
    <DisplayName>Load</DisplayName>
    <Description>The share of the last few seconds in which the line was busy, in percent</Description>
    <References>
      <Reference ReferenceType="HasComponent" IsForward="false">ns=1;i=4000</Reference>
      <Reference ReferenceType="HasTypeDefinition">i=63</Reference>
      <Reference ReferenceType="HasModellingRule">i=78</Reference>
    </References>
  </UAVariable>
  <UAVariable NodeId="ns=1;i=4004" BrowseName="2:BusyTime" ParentNodeId="ns=1;i=4000" DataType="Duration">
    <DisplayName>BusyTime</DisplayName>
    <Description>For how long the line has been busy since the start, in milliseconds</Description>
    <References>
      <Reference ReferenceType="HasComponent" IsForward="false">ns=1;i=4000</Reference>
      <Reference ReferenceType="HasTypeDefinition">i=63</Reference>
      <Reference ReferenceType="HasModellingRule">i=78</Reference>
    </References>
  </UAVariable>
  <UAVariable NodeId="ns=1;i=4005" BrowseName="2:Requests" ParentNodeId="ns=1;i=4000" DataType="UInt64">
    <DisplayName>Requests</DisplayName>
    <Description>Telegrams sent, with retries and probes</Description>
    <References>
      <Reference ReferenceType="HasComponent" IsForward="false">ns=1;i=4000</Reference>
      <Reference ReferenceType="HasTypeDefinition">i=63</Reference>
      <Reference ReferenceType="HasModellingRule">i=78</Reference>
    </References>
  </UAVariable>
  <UAVariable NodeId="ns=1;i=4006" BrowseName="2:Timeouts" ParentNodeId="ns=1;i=4000" DataType="UInt64">
    <DisplayName>Timeouts</DisplayName>
    <Description>Requests that got no reply in time</Description>
    <References>
      <Reference ReferenceType="HasComponent" IsForward="false">ns=1;i=4000</Reference>
      <Reference ReferenceType="HasTypeDefinition">i=63</Reference>
      <Reference ReferenceType="HasModellingRule">i=78</Reference>
    </References>
  </UAVariable>
  <UAVariable NodeId="ns=1;i=4007" BrowseName="2:Retries" ParentNodeId="ns=1;i=4000" DataType="UInt64">
    <DisplayName>Retries</DisplayName>
    <Description>Requests that were sent again</Description>
    <References>
      <Reference ReferenceType="HasComponent" IsForward="false">ns=1;i=4000</Reference>
      <Reference ReferenceType="HasTypeDefinition">i=63</Reference>
      <Reference ReferenceType="HasModellingRule">i=78</Reference>
    </References>
  </UAVariable>
  <UAVariable NodeId="ns=1;i=4008" BrowseName="2:CrcErrors" ParentNodeId="ns=1;i=4000" DataType="UInt64">
    <DisplayName>CrcErrors</DisplayName>
    <Description>Replies with a wrong checksum</Description>
    <References>
      <Reference ReferenceType="HasComponent" IsForward="false">ns=1;i=4000</Reference>
      <Reference ReferenceType="HasTypeDefinition">i=63</Reference>
      <Reference ReferenceType="HasModellingRule">i=78</Reference>
    </References>
  </UAVariable>
  <UAVariable NodeId="ns=1;i=4009" BrowseName="2:Refusals" ParentNodeId="ns=1;i=4000" DataType="UInt64">
    <DisplayName>Refusals</DisplayName>
    <Description>Requests answered with a NAK or an exception</Description>
    <References>
      <Reference ReferenceType="HasComponent" IsForward="false">ns=1;i=4000</Reference>
      <Reference ReferenceType="HasTypeDefinition">i=63</Reference>
      <Reference ReferenceType="HasModellingRule">i=78</Reference>
    </References>
  </UAVariable>
  <UAVariable NodeId="ns=1;i=4010" BrowseName="2:Overruns" ParentNodeId="ns=1;i=4000" DataType="UInt64">
    <DisplayName>Overruns</DisplayName>
    <Description>Scans that came more than their interval late</Description>
    <References>
      <Reference ReferenceType="HasComponent" IsForward="false">ns=1;i=4000</Reference>
      <Reference ReferenceType="HasTypeDefinition">i=63</Reference>
      <Reference ReferenceType="HasModellingRule">i=78</Reference>
    </References>
  </UAVariable>
  <UAVariable NodeId="ns=1;i=4011" BrowseName="2:Strays" ParentNodeId="ns=1;i=4000" DataType="UInt64">
    <DisplayName>Strays</DisplayName>
    <Description>Frames dropped as late, repeated, malformed or another's</Description>
    <References>
      <Reference ReferenceType="HasComponent" IsForward="false">ns=1;i=4000</Reference>
      <Reference ReferenceType="HasTypeDefinition">i=63</Reference>
      <Reference ReferenceType="HasModellingRule">i=78</Reference>
    </References>
  </UAVariable>
  <UAVariable NodeId="ns=1;i=4090" BrowseName="2:Frames" ParentNodeId="ns=1;i=4000" DataType="UInt64">
    <DisplayName>Frames</DisplayName>
    <Description>Frames that came unasked, and were taken</Description>
    <References>
      <Reference ReferenceType="HasComponent" IsForward="false">ns=1;i=4000</Reference>
      <Reference ReferenceType="HasTypeDefinition">i=63</Reference>
      <Reference ReferenceType="HasModellingRule">i=78</Reference>
    </References>
  </UAVariable>
  <UAVariable NodeId="ns=1;i=4091" BrowseName="2:LinkInUse" ParentNodeId="ns=1;i=4000" DataType="String">
    <DisplayName>LinkInUse</DisplayName>
    <Description>The address of the link that is in use</Description>
    <References>
      <Reference ReferenceType="HasComponent" IsForward="false">ns=1;i=4000</Reference>
      <Reference ReferenceType="HasTypeDefinition">i=63</Reference>
      <Reference ReferenceType="HasModellingRule">i=80</Reference>
    </References>
  </UAVariable>
  <UAVariable NodeId="ns=1;i=4092" BrowseName="2:OnBackup" ParentNodeId="ns=1;i=4000" DataType="Boolean">
    <DisplayName>OnBackup</DisplayName>
    <Description>Whether that is the backup link</Description>
    <References>
      <Reference ReferenceType="HasComponent" IsForward="false">ns=1;i=4000</Reference>
      <Reference ReferenceType="HasTypeDefinition">i=63</Reference>
      <Reference ReferenceType="HasModellingRule">i=80</Reference>
    </References>
  </UAVariable>
  <UAVariable NodeId="ns=1;i=4093" BrowseName="2:UnusedLinkError" ParentNodeId="ns=1;i=4000" DataType="String">
    <DisplayName>UnusedLinkError</DisplayName>
    <Description>What is wrong with the other link; empty if no fault is known</Description>
    <References>
      <Reference ReferenceType="HasComponent" IsForward="false">ns=1;i=4000</Reference>
      <Reference ReferenceType="HasTypeDefinition">i=63</Reference>
      <Reference ReferenceType="HasModellingRule">i=80</Reference>
    </References>
  </UAVariable>
  <UAVariable NodeId="ns=1;i=4094" BrowseName="2:LinkChanges" ParentNodeId="ns=1;i=4000" DataType="UInt64">
    <DisplayName>LinkChanges</DisplayName>
    <Description>How often the channel has gone from one link to the other</Description>
    <References>
      <Reference ReferenceType="HasComponent" IsForward="false">ns=1;i=4000</Reference>
      <Reference ReferenceType="HasTypeDefinition">i=63</Reference>
      <Reference ReferenceType="HasModellingRule">i=80</Reference>
    </References>
  </UAVariable>
  <UAMethod NodeId="ns=1;i=4012" BrowseName="2:BroadcastWrite" ParentNodeId="ns=1;i=4000">
    <DisplayName>BroadcastWrite</DisplayName>
    <Description>Writes to every station at once; none acknowledges</Description>
    <References>
      <Reference ReferenceType="HasComponent" IsForward="false">ns=1;i=4000</Reference>
      <Reference ReferenceType="HasModellingRule">i=80</Reference>
    </References>
  </UAMethod>
  <UAVariable NodeId="ns=1;i=4013" BrowseName="InputArguments" ParentNodeId="ns=1;i=4012" DataType="Argument" ValueRank="1" ArrayDimensions="2">
    <DisplayName>InputArguments</DisplayName>
    <References>
      <Reference ReferenceType="HasProperty" IsForward="false">ns=1;i=4012</Reference>
      <Reference ReferenceType="HasTypeDefinition">i=68</Reference>
      <Reference ReferenceType="HasModellingRule">i=78</Reference>
    </References>
    <Value>
      <ListOfExtensionObject xmlns="http://opcfoundation.org/UA/2008/02/Types.xsd">
        <ExtensionObject>
          <TypeId><Identifier>i=297</Identifier></TypeId>
          <Body>
            <Argument>
              <Name>Address</Name>
              <DataType><Identifier>i=12</Identifier></DataType>
              <ValueRank>-1</ValueRank>
              <ArrayDimensions/>
              <Description><Text>The first address</Text></Description>
            </Argument>
          </Body>
        </ExtensionObject>
        <ExtensionObject>
          <TypeId><Identifier>i=297</Identifier></TypeId>
          <Body>
            <Argument>
              <Name>Values</Name>
              <DataType><Identifier>i=6</Identifier></DataType>
              <ValueRank>1</ValueRank>
              <ArrayDimensions><UInt32>0</UInt32></ArrayDimensions>
              <Description><Text>For adjacent addresses; 0 or 1 for a bit</Text></Description>
            </Argument>
          </Body>
        </ExtensionObject>
      </ListOfExtensionObject>
    </Value>
  </UAVariable>
  <UAMethod NodeId="ns=1;i=4014" BrowseName="2:BroadcastSetClock" ParentNodeId="ns=1;i=4000">
    <DisplayName>BroadcastSetClock</DisplayName>
    <Description>Sets the clock of every station at once; none acknowledges</Description>
    <References>
      <Reference ReferenceType="HasComponent" IsForward="false">ns=1;i=4000</Reference>
      <Reference ReferenceType="HasModellingRule">i=80</Reference>
    </References>
  </UAMethod>
  <UAVariable NodeId="ns=1;i=4015" BrowseName="InputArguments" ParentNodeId="ns=1;i=4014" DataType="Argument" ValueRank="1" ArrayDimensions="1">
    <DisplayName>InputArguments</DisplayName>
    <References>
      <Reference ReferenceType="HasProperty" IsForward="false">ns=1;i=4014</Reference>
      <Reference ReferenceType="HasTypeDefinition">i=68</Reference>
      <Reference ReferenceType="HasModellingRule">i=78</Reference>
    </References>
    <Value>
      <ListOfExtensionObject xmlns="http://opcfoundation.org/UA/2008/02/Types.xsd">
        <ExtensionObject>
          <TypeId><Identifier>i=297</Identifier></TypeId>
          <Body>
            <Argument>
              <Name>Time</Name>
              <DataType><Identifier>i=13</Identifier></DataType>
              <ValueRank>-1</ValueRank>
              <ArrayDimensions/>
              <Description><Text>Converted to the time zone of the clock</Text></Description>
            </Argument>
          </Body>
        </ExtensionObject>
      </ListOfExtensionObject>
    </Value>
  </UAVariable>
</UANodeSet>
