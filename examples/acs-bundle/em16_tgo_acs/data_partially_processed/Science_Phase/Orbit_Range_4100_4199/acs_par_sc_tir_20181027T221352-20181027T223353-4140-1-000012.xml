<?xml version="1.0" encoding="UTF-8"?>
<?xml-model href="https://pds.nasa.gov/pds4/pds/v1/PDS4_PDS_1L00.sch" schematypens="http://purl.oclc.org/dsdl/schematron"?>
<?xml-model href="ACS_ICD_2_0.sch" schematypens="http://purl.oclc.org/dsdl/schematron"?>
<Product_Observational xmlns="http://pds.nasa.gov/pds4/pds/v1" xmlns:em16_tgo_acs="http://psa.esa.int/psa/em16/tgo/acs/v1" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance" xsi:schemaLocation="http://pds.nasa.gov/pds4/pds/v1 https://pds.nasa.gov/pds4/pds/v1/PDS4_PDS_1L00.xsd http://psa.esa.int/psa/em16/tgo/acs/v1 ACS_ICD_2_0.xsd">
  <Identification_Area>
    <logical_identifier>urn:esa:psa:em16_tgo_acs:data_partially_processed:acs_par_sc_tir_20181027t221352-20181027t223353-4140-1-000012</logical_identifier>
    <version_id>1.0</version_id>
    <title>ACS TIRVIM interferogram from 2018-10-27T22:13:52Z to 2018-10-27T22:33:53Z</title>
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
      <processing_level>Partially Processed</processing_level>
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
    <Mission_Area>
      <em16_tgo_acs:ACS_Data>
        <em16_tgo_acs:TIR_Observation>
          <em16_tgo_acs:interferogram_number>12</em16_tgo_acs:interferogram_number>
          <em16_tgo_acs:interferogram_size>6</em16_tgo_acs:interferogram_size>
        </em16_tgo_acs:TIR_Observation>
      </em16_tgo_acs:ACS_Data>
    </Mission_Area>
  </Observation_Area>
  <File_Area_Observational>
    <File>
      <file_name>acs_par_sc_tir_20181027T221352-20181027T223353-4140-1-000012.ifg</file_name>
      <file_size unit="byte">12</file_size>
      <md5_checksum>f8702c3a510147d009160c80e732e5c3</md5_checksum>
    </File>
    <Array_1D>
      <name>Interferogram</name>
      <local_identifier>Interferogram</local_identifier>
      <offset unit="byte">0</offset>
      <axes>1</axes>
      <axis_index_order>Last Index Fastest</axis_index_order>
      <Element_Array>
        <data_type>SignedLSB2</data_type>
      </Element_Array>
      <Axis_Array>
        <axis_name>Point</axis_name>
        <elements>6</elements>
        <sequence_number>1</sequence_number>
      </Axis_Array>
      <Object_Statistics>
        <maximum>1</maximum>
        <minimum>1</minimum>
        <mean>1.0</mean>
        <standard_deviation>0.0</standard_deviation>
      </Object_Statistics>
    </Array_1D>
  </File_Area_Observational>
  <File_Area_Observational>
    <File>
      <file_name>acs_par_sc_tir_20181027T221352-20181027T223353-4140-1-000012.hdr</file_name>
      <file_size unit="byte">2000</file_size>
      <md5_checksum>7460c61385b1cc08ba865791d2010091</md5_checksum>
    </File>
    <Array_1D>
      <name>Header</name>
      <local_identifier>Header</local_identifier>
      <offset unit="byte">0</offset>
      <axes>1</axes>
      <axis_index_order>Last Index Fastest</axis_index_order>
      <Element_Array>
        <data_type>UnsignedByte</data_type>
      </Element_Array>
      <Axis_Array>
        <axis_name>Point</axis_name>
        <elements>2000</elements>
        <sequence_number>1</sequence_number>
      </Axis_Array>
      <Object_Statistics>
        <maximum>1</maximum>
        <minimum>1</minimum>
        <mean>1.0</mean>
        <standard_deviation>0.0</standard_deviation>
      </Object_Statistics>
    </Array_1D>
  </File_Area_Observational>
</Product_Observational>
