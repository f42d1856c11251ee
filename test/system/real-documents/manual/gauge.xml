<?xml version="1.0"?>
<refentry id="gauge">
  <refentryinfo><date>2020-03-01</date><productname>Tides</productname></refentryinfo>
  <refmeta><refentrytitle>gauge</refentrytitle><manvolnum>1</manvolnum></refmeta>
  <refnamediv><refname>gauge</refname><refname>ungauge</refname><refpurpose>read the tide</refpurpose></refnamediv>
  <refsynopsisdiv>
    <cmdsynopsis><command>gauge</command><arg>-m</arg><arg rep="repeat"><replaceable>port</replaceable></arg></cmdsynopsis>
  </refsynopsisdiv>
  <refsect1>
    <title>Options</title>
    <variablelist>
      <varlistentry><term><option>-m</option></term><listitem><para>Use metres — not feet.</para></listitem></varlistentry>
    </variablelist>
    <programlisting>.gauge \ Brest</programlisting>
    <mediaobject><imageobject><imagedata fileref="dial.png"/></imageobject></mediaobject>
  </refsect1>
</refentry>
