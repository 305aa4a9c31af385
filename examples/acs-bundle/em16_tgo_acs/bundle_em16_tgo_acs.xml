<?xml version="1.0" encoding="UTF-8"?>
<?xml-model href="https://pds.nasa.gov/pds4/pds/v1/PDS4_PDS_1L00.sch" schematypens="http://purl.oclc.org/dsdl/schematron"?>
<Product_Bundle xmlns="http://pds.nasa.gov/pds4/pds/v1" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance" xsi:schemaLocation="http://pds.nasa.gov/pds4/pds/v1 https://pds.nasa.gov/pds4/pds/v1/PDS4_PDS_1L00.xsd">
  <Identification_Area>
    <logical_identifier>urn:esa:psa:em16_tgo_acs</logical_identifier>
    <version_id>1.0</version_id>
    <title>An example of an ACS bundle, with invented values</title>
    <information_model_version>1.21.0.0</information_model_version>
    <product_class>Product_Bundle</product_class>
    <Citation_Information>
      <publication_year>2018</publication_year>
      <description>An example of an ACS bundle, with invented values</description>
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
      <processing_level>Partially Processed</processing_level>
      <processing_level>Raw</processing_level>
    </Primary_Result_Summary>
    <Investigation_Area>
      <name>ExoMars 2016</name>
      <type>Mission</type>
      <Internal_Reference>
        <lid_reference>urn:esa:psa:context:investigation:mission.em16</lid_reference>
        <reference_type>bundle_to_investigation</reference_type>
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
        <reference_type>bundle_to_target</reference_type>
      </Internal_Reference>
    </Target_Identification>
  </Context_Area>
  <Bundle>
    <bundle_type>Archive</bundle_type>
  </Bundle>
  <Bundle_Member_Entry>
    <lidvid_reference>urn:esa:psa:em16_tgo_acs:data_calibrated::1.0</lidvid_reference>
    <member_status>Primary</member_status>
    <reference_type>bundle_has_data_collection</reference_type>
  </Bundle_Member_Entry>
  <Bundle_Member_Entry>
    <lidvid_reference>urn:esa:psa:em16_tgo_acs:data_partially_processed::1.0</lidvid_reference>
    <member_status>Primary</member_status>
    <reference_type>bundle_has_data_collection</reference_type>
  </Bundle_Member_Entry>
  <Bundle_Member_Entry>
    <lidvid_reference>urn:esa:psa:em16_tgo_acs:data_raw::1.0</lidvid_reference>
    <member_status>Primary</member_status>
    <reference_type>bundle_has_data_collection</reference_type>
  </Bundle_Member_Entry>
</Product_Bundle>
