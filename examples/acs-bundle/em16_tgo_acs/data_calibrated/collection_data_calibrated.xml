<?xml version="1.0" encoding="UTF-8"?>
<?xml-model href="https://pds.nasa.gov/pds4/pds/v1/PDS4_PDS_1L00.sch" schematypens="http://purl.oclc.org/dsdl/schematron"?>
<Product_Collection xmlns="http://pds.nasa.gov/pds4/pds/v1" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance" xsi:schemaLocation="http://pds.nasa.gov/pds4/pds/v1 https://pds.nasa.gov/pds4/pds/v1/PDS4_PDS_1L00.xsd">
  <Identification_Area>
    <logical_identifier>urn:esa:psa:em16_tgo_acs:data_calibrated</logical_identifier>
    <version_id>1.0</version_id>
    <title>An example of an ACS bundle, with invented values: data calibrated collection</title>
    <information_model_version>1.21.0.0</information_model_version>
    <product_class>Product_Collection</product_class>
    <Citation_Information>
      <publication_year>2018</publication_year>
      <description>The data calibrated collection of An example of an ACS bundle, with invented values.</description>
    </Citation_Information>
  </Identification_Area>
  <Context_Area>
    <Time_Coordinates>
      <start_date_time>2018-10-27T22:13:52Z</start_date_time>
      <stop_date_time>2018-10-27T22:33:53Z</stop_date_time>
    </Time_Coordinates>
    <Primary_Result_Summary>
      <purpose>Science</purpose>
      <processing_level>Calibrated</processing_level>
    </Primary_Result_Summary>
    <Investigation_Area>
      <name>ExoMars 2016</name>
      <type>Mission</type>
      <Internal_Reference>
        <lid_reference>urn:esa:psa:context:investigation:mission.em16</lid_reference>
        <reference_type>collection_to_investigation</reference_type>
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
        <reference_type>collection_to_target</reference_type>
      </Internal_Reference>
    </Target_Identification>
  </Context_Area>
  <Collection>
    <collection_type>Data</collection_type>
  </Collection>
  <File_Area_Inventory>
    <File>
      <file_name>collection_data_calibrated.csv</file_name>
      <file_size unit="byte">105</file_size>
      <md5_checksum>c54418adba21f118b5d95377e697e97e</md5_checksum>
    </File>
    <Inventory>
      <offset unit="byte">0</offset>
      <parsing_standard_id>PDS DSV 1</parsing_standard_id>
      <records>1</records>
      <record_delimiter>Carriage-Return Line-Feed</record_delimiter>
      <field_delimiter>Comma</field_delimiter>
      <Record_Delimited>
        <fields>2</fields>
        <groups>0</groups>
        <Field_Delimited>
          <name>Member Status</name>
          <field_number>1</field_number>
          <data_type>ASCII_String</data_type>
          <maximum_field_length unit="byte">1</maximum_field_length>
        </Field_Delimited>
        <Field_Delimited>
          <name>LIDVID_LID</name>
          <field_number>2</field_number>
          <data_type>ASCII_LIDVID_LID</data_type>
          <maximum_field_length unit="byte">255</maximum_field_length>
        </Field_Delimited>
      </Record_Delimited>
      <reference_type>inventory_has_member_product</reference_type>
    </Inventory>
  </File_Area_Inventory>
</Product_Collection>
