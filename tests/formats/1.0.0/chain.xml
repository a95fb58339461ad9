<!DOCTYPE node PUBLIC "-//freedesktop//DTD D-BUS Object Introspection 1.0//EN"
"https://www.freedesktop.org/standards/dbus/1.0/introspect.dtd">
<node>
 <interface name="org.freedesktop.DBus.Peer">
  <method name="Ping"/>
  <method name="GetMachineId">
   <arg type="s" name="machine_uuid" direction="out"/>
  </method>
 </interface>
 <interface name="org.freedesktop.DBus.Introspectable">
  <method name="Introspect">
   <arg name="xml_data" type="s" direction="out"/>
  </method>
 </interface>
 <interface name="org.freedesktop.DBus.Properties">
  <method name="Get">
   <arg name="interface_name" direction="in" type="s"/>
   <arg name="property_name" direction="in" type="s"/>
   <arg name="value" direction="out" type="v"/>
  </method>
  <method name="GetAll">
   <arg name="interface_name" direction="in" type="s"/>
   <arg name="props" direction="out" type="a{sv}"/>
  </method>
  <method name="Set">
   <arg name="interface_name" direction="in" type="s"/>
   <arg name="property_name" direction="in" type="s"/>
   <arg name="value" direction="in" type="v"/>
  </method>
  <signal name="PropertiesChanged">
   <arg type="s" name="interface_name"/>
   <arg type="a{sv}" name="changed_properties"/>
   <arg type="as" name="invalidated_properties"/>
  </signal>
 </interface>
 <interface name="io.ledd1.Chain">
  <method name="SetFrame">
   <arg type="ay" name="frame" direction="in"/>
  </method>
  <method name="SetPixels">
   <arg type="u" name="first" direction="in"/>
   <arg type="ay" name="pixels" direction="in"/>
  </method>
  <method name="Fill">
   <arg type="s" name="color" direction="in"/>
  </method>
  <method name="Clear">
  </method>
  <method name="Fade">
   <arg type="s" name="color" direction="in"/>
   <arg type="u" name="milliseconds" direction="in"/>
  </method>
  <method name="FadeToFrame">
   <arg type="ay" name="frame" direction="in"/>
   <arg type="u" name="milliseconds" direction="in"/>
  </method>
  <method name="Effect">
   <arg type="s" name="effect" direction="in"/>
   <arg type="a{ss}" name="parameters" direction="in"/>
  </method>
  <method name="LayerFill">
   <arg type="s" name="layer" direction="in"/>
   <arg type="i" name="priority" direction="in"/>
   <arg type="u" name="timeout_ms" direction="in"/>
   <arg type="s" name="color" direction="in"/>
  </method>
  <method name="LayerFrame">
   <arg type="s" name="layer" direction="in"/>
   <arg type="i" name="priority" direction="in"/>
   <arg type="u" name="timeout_ms" direction="in"/>
   <arg type="ay" name="frame" direction="in"/>
  </method>
  <method name="LayerEffect">
   <arg type="s" name="layer" direction="in"/>
   <arg type="i" name="priority" direction="in"/>
   <arg type="u" name="timeout_ms" direction="in"/>
   <arg type="s" name="effect" direction="in"/>
   <arg type="a{ss}" name="parameters" direction="in"/>
  </method>
  <method name="EndLayer">
   <arg type="s" name="layer" direction="in"/>
  </method>
  <method name="OpenStream">
   <arg type="i" name="priority" direction="in"/>
   <arg type="h" name="fd" direction="out"/>
  </method>
  <method name="GetFrame">
   <arg type="ay" name="frame" direction="out"/>
  </method>
  <method name="GetShown">
   <arg type="ay" name="frame" direction="out"/>
  </method>
  <property name="Pixels" type="u" access="read">
  </property>
  <property name="ChannelsPerPixel" type="u" access="read">
  </property>
  <property name="Width" type="u" access="read">
  </property>
  <property name="Height" type="u" access="read">
  </property>
  <property name="Depth" type="u" access="read">
  </property>
  <property name="Segments" type="as" access="read">
  </property>
  <property name="State" type="s" access="read">
  </property>
  <property name="Brightness" type="d" access="readwrite">
  </property>
  <property name="CanDim" type="b" access="read">
  </property>
  <property name="Cascade" type="a(suad)" access="read">
  </property>
  <property name="Supply" type="s" access="read">
  </property>
  <property name="MaxMa" type="d" access="read">
  </property>
  <property name="WorstCaseMa" type="d" access="read">
  </property>
  <property name="CurrentMa" type="d" access="read">
   <annotation name="org.freedesktop.DBus.Property.EmitsChangedSignal" value="false"/>
  </property>
  <property name="Limiting" type="b" access="read">
  </property>
  <property name="RefreshHz" type="d" access="read">
   <annotation name="org.freedesktop.DBus.Property.EmitsChangedSignal" value="false"/>
  </property>
  <property name="FramesSent" type="t" access="read">
   <annotation name="org.freedesktop.DBus.Property.EmitsChangedSignal" value="false"/>
  </property>
  <property name="Layers" type="a(sisu)" access="read">
  </property>
  <property name="Inputs" type="a(sa{st})" access="read">
   <annotation name="org.freedesktop.DBus.Property.EmitsChangedSignal" value="false"/>
  </property>
 </interface>
 <node name="segments"/>
</node>

