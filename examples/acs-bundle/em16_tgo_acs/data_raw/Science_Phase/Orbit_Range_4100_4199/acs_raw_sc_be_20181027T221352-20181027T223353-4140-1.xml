<?xml version="1.0" encoding="UTF-8"?>
<?xml-model href="https://pds.nasa.gov/pds4/pds/v1/PDS4_PDS_1L00.sch" schematypens="http://purl.oclc.org/dsdl/schematron"?>
<Product_Observational xmlns="http://pds.nasa.gov/pds4/pds/v1" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance" xsi:schemaLocation="http://pds.nasa.gov/pds4/pds/v1 https://pds.nasa.gov/pds4/pds/v1/PDS4_PDS_1L00.xsd">
  <Identification_Area>
    <logical_identifier>urn:esa:psa:em16_tgo_acs:data_raw:acs_raw_sc_be_20181027t221352-20181027t223353-4140-1</logical_identifier>
    <version_id>1.0</version_id>
    <title>ACS main electronics raw science data from 2018-10-27T22:13:52Z to 2018-10-27T22:33:53Z</title>
    <information_model_version>1.21.0.0</information_model_version>
    <product_class>Product_Observational</product_class>
  </Identification_Area>
  <Observation_Area>
    <Time_Coordinates>
      <start_date_time>2018-10-27T22:13:52Z</start_date_time>
      <stop_date_time>2018-10-27T22:33:53Z</stop_date_time>
    </Time_Coordinates>
    <Primary_Result_Summary>
      <purpose>Science</purpose>
      <processing_level>Raw</processing_level>
    </Primary_Result_Summary>
    <Investigation_Area>
      <name>ExoMars 2016</name>
      <type>Mission</type>
      <Internal_Reference>
        <lid_reference>urn:esa:psa:context:investigation:mission.em16</lid_reference>
        <reference_type>data_to_investigation</reference_type>
      </Internal_Reference>
    </Investigation_Area>
    <Observing_System>
      <Observing_System_Component>
        <name>Trace Gas Orbiter</name>
        <type>Host</type>
        <Internal_Reference>
          <lid_reference>urn:esa:psa:context:instrument_host:spacecraft.tgo</lid_reference>
          <reference_type>is_instrument_host</reference_type>
        </Internal_Reference>
      </Observing_System_Component>
      <Observing_System_Component>
        <name>Atmospheric Chemistry Suite</name>
        <type>Instrument</type>
        <Internal_Reference>
          <lid_reference>urn:esa:psa:context:instrument:tgo.acs</lid_reference>
          <reference_type>is_instrument</reference_type>
        </Internal_Reference>
      </Observing_System_Component>
    </Observing_System>
    <Target_Identification>
      <name>Mars</name>
      <type>Planet</type>
      <Internal_Reference>
        <lid_reference>urn:nasa:pds:context:target:planet.mars</lid_reference>
        <reference_type>data_to_target</reference_type>
      </Internal_Reference>
    </Target_Identification>
  </Observation_Area>
  <File_Area_Observational>
    <File>
      <file_name>acs_raw_sc_be_20181027T221352-20181027T223353-4140-1.dat</file_name>
      <file_size unit="byte">38912</file_size>
      <md5_checksum>6ce4466e112cb809b37286319631da9e</md5_checksum>
    </File>
    <Table_Binary>
      <name>Telemetry</name>
      <local_identifier>Telemetry</local_identifier>
      <offset unit="byte">0</offset>
      <records>19</records>
      <Record_Binary>
        <fields>1</fields>
        <groups>1</groups>
        <record_length unit="byte">2048</record_length>
        <Field_Binary>
          <name>Marker</name>
          <field_number>1</field_number>
          <field_location unit="byte">1</field_location>
          <data_type>UnsignedMSB4</data_type>
          <field_length unit="byte">4</field_length>
          <Field_Statistics>
            <maximum>2087625005</maximum>
            <minimum>2087625005</minimum>
          </Field_Statistics>
        </Field_Binary>
        <Group_Field_Binary>
          <name>Body</name>
          <repetitions>2044</repetitions>
          <fields>1</fields>
          <groups>0</groups>
          <group_location unit="byte">5</group_location>
          <group_length unit="byte">2044</group_length>
          <Field_Binary>
            <name>Byte</name>
            <field_number>1</field_number>
            <field_location unit="byte">1</field_location>
            <data_type>UnsignedByte</data_type>
            <field_length unit="byte">1</field_length>
            <Field_Statistics>
              <maximum>255</maximum>
              <minimum>0</minimum>
            </Field_Statistics>
          </Field_Binary>
        </Group_Field_Binary>
      </Record_Binary>
    </Table_Binary>
  </File_Area_Observational>
</Product_Observational>
