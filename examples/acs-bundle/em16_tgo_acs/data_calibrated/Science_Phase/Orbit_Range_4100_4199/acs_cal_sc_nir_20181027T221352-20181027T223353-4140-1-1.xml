<?xml version="1.0" encoding="UTF-8"?>
<?xml-model href="https://pds.nasa.gov/pds4/pds/v1/PDS4_PDS_1L00.sch" schematypens="http://purl.oclc.org/dsdl/schematron"?>
<?xml-model href="ACS_ICD_2_0.sch" schematypens="http://purl.oclc.org/dsdl/schematron"?>
<Product_Observational xmlns="http://pds.nasa.gov/pds4/pds/v1" xmlns:em16_tgo_acs="http://psa.esa.int/psa/em16/tgo/acs/v1" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance" xsi:schemaLocation="http://pds.nasa.gov/pds4/pds/v1 https://pds.nasa.gov/pds4/pds/v1/PDS4_PDS_1L00.xsd http://psa.esa.int/psa/em16/tgo/acs/v1 ACS_ICD_2_0.xsd">
  <Identification_Area>
    <logical_identifier>urn:esa:psa:em16_tgo_acs:data_calibrated:acs_cal_sc_nir_20181027t221352-20181027t223353-4140-1-1</logical_identifier>
    <version_id>1.0</version_id>
    <title>ACS NIR calibrated data from 2018-10-27T22:13:52Z to 2018-10-27T22:33:53Z</title>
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
      <processing_level>Calibrated</processing_level>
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
        <em16_tgo_acs:NIR_Observation>
          <em16_tgo_acs:Observation>
            <em16_tgo_acs:type>SO</em16_tgo_acs:type>
            <em16_tgo_acs:telecommand xsi:nil="true" nilReason="unknown"/>
            <em16_tgo_acs:observation_time>2018-10-27T22:13:52Z</em16_tgo_acs:observation_time>
          </em16_tgo_acs:Observation>
          <em16_tgo_acs:Command>
            <em16_tgo_acs:start>1</em16_tgo_acs:start>
            <em16_tgo_acs:single>0</em16_tgo_acs:single>
            <em16_tgo_acs:pack>1</em16_tgo_acs:pack>
            <em16_tgo_acs:mode>1</em16_tgo_acs:mode>
          </em16_tgo_acs:Command>
          <em16_tgo_acs:Configuration>
            <em16_tgo_acs:Compression>
              <em16_tgo_acs:add>1</em16_tgo_acs:add>
              <em16_tgo_acs:scale>0</em16_tgo_acs:scale>
              <em16_tgo_acs:compress>1</em16_tgo_acs:compress>
            </em16_tgo_acs:Compression>
            <em16_tgo_acs:difference>1</em16_tgo_acs:difference>
            <em16_tgo_acs:dark>0</em16_tgo_acs:dark>
          </em16_tgo_acs:Configuration>
          <em16_tgo_acs:Control>
            <em16_tgo_acs:segment>32</em16_tgo_acs:segment>
            <em16_tgo_acs:truncation>2</em16_tgo_acs:truncation>
            <em16_tgo_acs:cut>3</em16_tgo_acs:cut>
          </em16_tgo_acs:Control>
          <em16_tgo_acs:Timing>
            <em16_tgo_acs:delay>15</em16_tgo_acs:delay>
            <em16_tgo_acs:interval>1.5</em16_tgo_acs:interval>
            <em16_tgo_acs:time>20</em16_tgo_acs:time>
          </em16_tgo_acs:Timing>
          <em16_tgo_acs:Detector>
            <em16_tgo_acs:nir_gain>1</em16_tgo_acs:nir_gain>
            <em16_tgo_acs:nir_exposition>1023</em16_tgo_acs:nir_exposition>
            <em16_tgo_acs:nir_temperature>258.55</em16_tgo_acs:nir_temperature>
            <em16_tgo_acs:substrate>1.65</em16_tgo_acs:substrate>
            <em16_tgo_acs:reference>0.825</em16_tgo_acs:reference>
            <em16_tgo_acs:offset>59</em16_tgo_acs:offset>
          </em16_tgo_acs:Detector>
          <em16_tgo_acs:AOM>
            <em16_tgo_acs:disable>0</em16_tgo_acs:disable>
            <em16_tgo_acs:power>4</em16_tgo_acs:power>
          </em16_tgo_acs:AOM>
          <em16_tgo_acs:Frame>
            <em16_tgo_acs:Bar>
              <em16_tgo_acs:index>1</em16_tgo_acs:index>
              <em16_tgo_acs:begin>100</em16_tgo_acs:begin>
              <em16_tgo_acs:end>103</em16_tgo_acs:end>
            </em16_tgo_acs:Bar>
          </em16_tgo_acs:Frame>
          <em16_tgo_acs:Points>
            <em16_tgo_acs:Point>
              <em16_tgo_acs:index>1</em16_tgo_acs:index>
              <em16_tgo_acs:frequency>84150</em16_tgo_acs:frequency>
              <em16_tgo_acs:nir_accumulation>8</em16_tgo_acs:nir_accumulation>
            </em16_tgo_acs:Point>
            <em16_tgo_acs:Point>
              <em16_tgo_acs:index>2</em16_tgo_acs:index>
              <em16_tgo_acs:frequency>156000</em16_tgo_acs:frequency>
              <em16_tgo_acs:nir_accumulation>1</em16_tgo_acs:nir_accumulation>
            </em16_tgo_acs:Point>
          </em16_tgo_acs:Points>
        </em16_tgo_acs:NIR_Observation>
      </em16_tgo_acs:ACS_Data>
    </Mission_Area>
  </Observation_Area>
  <File_Area_Observational>
    <File>
      <file_name>acs_cal_sc_nir_20181027T221352-20181027T223353-4140-1-1.dat</file_name>
      <file_size unit="byte">1756</file_size>
      <md5_checksum>dfcb1a78ce52b8dc029b0982a0f6e1d9</md5_checksum>
    </File>
    <Table_Binary>
      <name>Header</name>
      <local_identifier>Header</local_identifier>
      <offset unit="byte">0</offset>
      <records>1</records>
      <Record_Binary>
        <fields>30</fields>
        <groups>2</groups>
        <record_length unit="byte">260</record_length>
        <Field_Binary>
          <name>start</name>
          <field_number>1</field_number>
          <field_location unit="byte">1</field_location>
          <data_type>SignedLSB4</data_type>
          <field_length unit="byte">4</field_length>
          <Field_Statistics>
            <maximum>1</maximum>
            <minimum>1</minimum>
          </Field_Statistics>
        </Field_Binary>
        <Field_Binary>
          <name>single</name>
          <field_number>2</field_number>
          <field_location unit="byte">5</field_location>
          <data_type>SignedLSB4</data_type>
          <field_length unit="byte">4</field_length>
          <Field_Statistics>
            <maximum>0</maximum>
            <minimum>0</minimum>
          </Field_Statistics>
        </Field_Binary>
        <Field_Binary>
          <name>pack</name>
          <field_number>3</field_number>
          <field_location unit="byte">9</field_location>
          <data_type>SignedLSB4</data_type>
          <field_length unit="byte">4</field_length>
          <Field_Statistics>
            <maximum>1</maximum>
            <minimum>1</minimum>
          </Field_Statistics>
        </Field_Binary>
        <Field_Binary>
          <name>mode</name>
          <field_number>4</field_number>
          <field_location unit="byte">13</field_location>
          <data_type>SignedLSB4</data_type>
          <field_length unit="byte">4</field_length>
          <Field_Statistics>
            <maximum>1</maximum>
            <minimum>1</minimum>
          </Field_Statistics>
        </Field_Binary>
        <Field_Binary>
          <name>add</name>
          <field_number>5</field_number>
          <field_location unit="byte">17</field_location>
          <data_type>SignedLSB4</data_type>
          <field_length unit="byte">4</field_length>
          <Field_Statistics>
            <maximum>1</maximum>
            <minimum>1</minimum>
          </Field_Statistics>
        </Field_Binary>
        <Field_Binary>
          <name>scale</name>
          <field_number>6</field_number>
          <field_location unit="byte">21</field_location>
          <data_type>SignedLSB4</data_type>
          <field_length unit="byte">4</field_length>
          <Field_Statistics>
            <maximum>0</maximum>
            <minimum>0</minimum>
          </Field_Statistics>
        </Field_Binary>
        <Field_Binary>
          <name>compress</name>
          <field_number>7</field_number>
          <field_location unit="byte">25</field_location>
          <data_type>SignedLSB4</data_type>
          <field_length unit="byte">4</field_length>
          <Field_Statistics>
            <maximum>1</maximum>
            <minimum>1</minimum>
          </Field_Statistics>
        </Field_Binary>
        <Field_Binary>
          <name>difference</name>
          <field_number>8</field_number>
          <field_location unit="byte">29</field_location>
          <data_type>SignedLSB4</data_type>
          <field_length unit="byte">4</field_length>
          <Field_Statistics>
            <maximum>1</maximum>
            <minimum>1</minimum>
          </Field_Statistics>
        </Field_Binary>
        <Field_Binary>
          <name>dark</name>
          <field_number>9</field_number>
          <field_location unit="byte">33</field_location>
          <data_type>SignedLSB4</data_type>
          <field_length unit="byte">4</field_length>
          <Field_Statistics>
            <maximum>0</maximum>
            <minimum>0</minimum>
          </Field_Statistics>
        </Field_Binary>
        <Field_Binary>
          <name>segment</name>
          <field_number>10</field_number>
          <field_location unit="byte">37</field_location>
          <data_type>SignedLSB4</data_type>
          <field_length unit="byte">4</field_length>
          <Field_Statistics>
            <maximum>32</maximum>
            <minimum>32</minimum>
          </Field_Statistics>
        </Field_Binary>
        <Field_Binary>
          <name>truncation</name>
          <field_number>11</field_number>
          <field_location unit="byte">41</field_location>
          <data_type>SignedLSB4</data_type>
          <field_length unit="byte">4</field_length>
          <Field_Statistics>
            <maximum>2</maximum>
            <minimum>2</minimum>
          </Field_Statistics>
        </Field_Binary>
        <Field_Binary>
          <name>cut</name>
          <field_number>12</field_number>
          <field_location unit="byte">45</field_location>
          <data_type>SignedLSB4</data_type>
          <field_length unit="byte">4</field_length>
          <Field_Statistics>
            <maximum>3</maximum>
            <minimum>3</minimum>
          </Field_Statistics>
        </Field_Binary>
        <Field_Binary>
          <name>delay</name>
          <field_number>13</field_number>
          <field_location unit="byte">49</field_location>
          <data_type>SignedLSB4</data_type>
          <field_length unit="byte">4</field_length>
          <unit>s</unit>
          <Field_Statistics>
            <maximum>15</maximum>
            <minimum>15</minimum>
          </Field_Statistics>
        </Field_Binary>
        <Field_Binary>
          <name>interval</name>
          <field_number>14</field_number>
          <field_location unit="byte">53</field_location>
          <data_type>IEEE754LSBDouble</data_type>
          <field_length unit="byte">8</field_length>
          <unit>s</unit>
          <Field_Statistics>
            <maximum>1.5</maximum>
            <minimum>1.5</minimum>
          </Field_Statistics>
        </Field_Binary>
        <Field_Binary>
          <name>time</name>
          <field_number>15</field_number>
          <field_location unit="byte">61</field_location>
          <data_type>SignedLSB4</data_type>
          <field_length unit="byte">4</field_length>
          <unit>s</unit>
          <Field_Statistics>
            <maximum>1200</maximum>
            <minimum>1200</minimum>
          </Field_Statistics>
        </Field_Binary>
        <Field_Binary>
          <name>nir_gain</name>
          <field_number>16</field_number>
          <field_location unit="byte">65</field_location>
          <data_type>SignedLSB4</data_type>
          <field_length unit="byte">4</field_length>
          <Field_Statistics>
            <maximum>1</maximum>
            <minimum>1</minimum>
          </Field_Statistics>
        </Field_Binary>
        <Field_Binary>
          <name>nir_exposition</name>
          <field_number>17</field_number>
          <field_location unit="byte">69</field_location>
          <data_type>SignedLSB4</data_type>
          <field_length unit="byte">4</field_length>
          <unit>microseconds</unit>
          <Field_Statistics>
            <maximum>1023</maximum>
            <minimum>1023</minimum>
          </Field_Statistics>
        </Field_Binary>
        <Field_Binary>
          <name>nir_temperature</name>
          <field_number>18</field_number>
          <field_location unit="byte">73</field_location>
          <data_type>IEEE754LSBDouble</data_type>
          <field_length unit="byte">8</field_length>
          <unit>K</unit>
          <Field_Statistics>
            <maximum>258.55</maximum>
            <minimum>258.55</minimum>
          </Field_Statistics>
        </Field_Binary>
        <Field_Binary>
          <name>substrate</name>
          <field_number>19</field_number>
          <field_location unit="byte">81</field_location>
          <data_type>IEEE754LSBDouble</data_type>
          <field_length unit="byte">8</field_length>
          <unit>V</unit>
          <Field_Statistics>
            <maximum>1.65</maximum>
            <minimum>1.65</minimum>
          </Field_Statistics>
        </Field_Binary>
        <Field_Binary>
          <name>reference</name>
          <field_number>20</field_number>
          <field_location unit="byte">89</field_location>
          <data_type>IEEE754LSBDouble</data_type>
          <field_length unit="byte">8</field_length>
          <unit>V</unit>
          <Field_Statistics>
            <maximum>0.825</maximum>
            <minimum>0.825</minimum>
          </Field_Statistics>
        </Field_Binary>
        <Field_Binary>
          <name>offset</name>
          <field_number>21</field_number>
          <field_location unit="byte">97</field_location>
          <data_type>SignedLSB4</data_type>
          <field_length unit="byte">4</field_length>
          <unit>nA</unit>
          <Field_Statistics>
            <maximum>59</maximum>
            <minimum>59</minimum>
          </Field_Statistics>
        </Field_Binary>
        <Field_Binary>
          <name>disable</name>
          <field_number>22</field_number>
          <field_location unit="byte">101</field_location>
          <data_type>SignedLSB4</data_type>
          <field_length unit="byte">4</field_length>
          <Field_Statistics>
            <maximum>0</maximum>
            <minimum>0</minimum>
          </Field_Statistics>
        </Field_Binary>
        <Field_Binary>
          <name>power</name>
          <field_number>23</field_number>
          <field_location unit="byte">105</field_location>
          <data_type>SignedLSB4</data_type>
          <field_length unit="byte">4</field_length>
          <unit>dB</unit>
          <Field_Statistics>
            <maximum>4</maximum>
            <minimum>4</minimum>
          </Field_Statistics>
        </Field_Binary>
        <Group_Field_Binary>
          <name>Bar</name>
          <repetitions>5</repetitions>
          <fields>2</fields>
          <groups>0</groups>
          <group_location unit="byte">109</group_location>
          <group_length unit="byte">40</group_length>
          <Field_Binary>
            <name>begin</name>
            <field_number>1</field_number>
            <field_location unit="byte">1</field_location>
            <data_type>SignedLSB4</data_type>
            <field_length unit="byte">4</field_length>
            <Field_Statistics>
              <maximum>100</maximum>
              <minimum>0</minimum>
            </Field_Statistics>
          </Field_Binary>
          <Field_Binary>
            <name>end</name>
            <field_number>2</field_number>
            <field_location unit="byte">5</field_location>
            <data_type>SignedLSB4</data_type>
            <field_length unit="byte">4</field_length>
            <Field_Statistics>
              <maximum>103</maximum>
              <minimum>0</minimum>
            </Field_Statistics>
          </Field_Binary>
        </Group_Field_Binary>
        <Group_Field_Binary>
          <name>Point</name>
          <repetitions>10</repetitions>
          <fields>2</fields>
          <groups>0</groups>
          <group_location unit="byte">149</group_location>
          <group_length unit="byte">80</group_length>
          <Field_Binary>
            <name>frequency</name>
            <field_number>1</field_number>
            <field_location unit="byte">1</field_location>
            <data_type>SignedLSB4</data_type>
            <field_length unit="byte">4</field_length>
            <unit>kHz</unit>
            <Field_Statistics>
              <maximum>156000</maximum>
              <minimum>-1</minimum>
            </Field_Statistics>
          </Field_Binary>
          <Field_Binary>
            <name>nir_accumulation</name>
            <field_number>2</field_number>
            <field_location unit="byte">5</field_location>
            <data_type>SignedLSB4</data_type>
            <field_length unit="byte">4</field_length>
            <Field_Statistics>
              <maximum>8</maximum>
              <minimum>-1</minimum>
            </Field_Statistics>
          </Field_Binary>
        </Group_Field_Binary>
        <Field_Binary>
          <name>commentary</name>
          <field_number>24</field_number>
          <field_location unit="byte">229</field_location>
          <data_type>SignedLSB4</data_type>
          <field_length unit="byte">4</field_length>
          <Field_Statistics>
            <maximum>0</maximum>
            <minimum>0</minimum>
          </Field_Statistics>
        </Field_Binary>
        <Field_Binary>
          <name>check_byte</name>
          <field_number>25</field_number>
          <field_location unit="byte">233</field_location>
          <data_type>SignedLSB4</data_type>
          <field_length unit="byte">4</field_length>
          <Field_Statistics>
            <maximum>77</maximum>
            <minimum>77</minimum>
          </Field_Statistics>
        </Field_Binary>
        <Field_Binary>
          <name>cycles</name>
          <field_number>26</field_number>
          <field_location unit="byte">237</field_location>
          <data_type>SignedLSB4</data_type>
          <field_length unit="byte">4</field_length>
          <Field_Statistics>
            <maximum>3</maximum>
            <minimum>3</minimum>
          </Field_Statistics>
        </Field_Binary>
        <Field_Binary>
          <name>allotments</name>
          <field_number>27</field_number>
          <field_location unit="byte">241</field_location>
          <data_type>SignedLSB4</data_type>
          <field_length unit="byte">4</field_length>
          <Field_Statistics>
            <maximum>2</maximum>
            <minimum>2</minimum>
          </Field_Statistics>
        </Field_Binary>
        <Field_Binary>
          <name>rows</name>
          <field_number>28</field_number>
          <field_location unit="byte">245</field_location>
          <data_type>SignedLSB4</data_type>
          <field_length unit="byte">4</field_length>
          <Field_Statistics>
            <maximum>4</maximum>
            <minimum>4</minimum>
          </Field_Statistics>
        </Field_Binary>
        <Field_Binary>
          <name>columns</name>
          <field_number>29</field_number>
          <field_location unit="byte">249</field_location>
          <data_type>SignedLSB4</data_type>
          <field_length unit="byte">4</field_length>
          <Field_Statistics>
            <maximum>5</maximum>
            <minimum>5</minimum>
          </Field_Statistics>
        </Field_Binary>
        <Field_Binary>
          <name>clock_difference</name>
          <field_number>30</field_number>
          <field_location unit="byte">253</field_location>
          <data_type>IEEE754LSBDouble</data_type>
          <field_length unit="byte">8</field_length>
          <unit>s</unit>
          <Field_Statistics>
            <maximum>0.25</maximum>
            <minimum>0.25</minimum>
          </Field_Statistics>
        </Field_Binary>
      </Record_Binary>
    </Table_Binary>
    <Array>
      <name>Reference</name>
      <local_identifier>Reference</local_identifier>
      <offset unit="byte">260</offset>
      <axes>4</axes>
      <axis_index_order>Last Index Fastest</axis_index_order>
      <Element_Array>
        <data_type>IEEE754LSBSingle</data_type>
      </Element_Array>
      <Axis_Array>
        <axis_name>Allotments</axis_name>
        <elements>2</elements>
        <sequence_number>1</sequence_number>
      </Axis_Array>
      <Axis_Array>
        <axis_name>Pair</axis_name>
        <elements>2</elements>
        <sequence_number>2</sequence_number>
      </Axis_Array>
      <Axis_Array>
        <axis_name>Rows</axis_name>
        <elements>4</elements>
        <sequence_number>3</sequence_number>
      </Axis_Array>
      <Axis_Array>
        <axis_name>Columns</axis_name>
        <elements>5</elements>
        <sequence_number>4</sequence_number>
      </Axis_Array>
      <Object_Statistics>
        <maximum>1.0</maximum>
        <minimum>1.0</minimum>
        <mean>1.0</mean>
        <standard_deviation>0.0</standard_deviation>
      </Object_Statistics>
    </Array>
    <Table_Binary>
      <name>Frames</name>
      <local_identifier>Frames</local_identifier>
      <offset unit="byte">580</offset>
      <records>6</records>
      <Record_Binary>
        <fields>1</fields>
        <groups>0</groups>
        <record_length unit="byte">8</record_length>
        <Field_Binary>
          <name>local_time</name>
          <field_number>1</field_number>
          <field_location unit="byte">1</field_location>
          <data_type>IEEE754LSBDouble</data_type>
          <field_length unit="byte">8</field_length>
          <unit>s</unit>
          <Field_Statistics>
            <maximum>0.5</maximum>
            <minimum>0.5</minimum>
          </Field_Statistics>
        </Field_Binary>
      </Record_Binary>
    </Table_Binary>
    <Table_Binary>
      <name>Orders</name>
      <local_identifier>Orders</local_identifier>
      <offset unit="byte">628</offset>
      <records>6</records>
      <Record_Binary>
        <fields>2</fields>
        <groups>0</groups>
        <record_length unit="byte">8</record_length>
        <Field_Binary>
          <name>order</name>
          <field_number>1</field_number>
          <field_location unit="byte">1</field_location>
          <data_type>SignedLSB4</data_type>
          <field_length unit="byte">4</field_length>
          <Field_Statistics>
            <maximum>56</maximum>
            <minimum>56</minimum>
          </Field_Statistics>
        </Field_Binary>
        <Field_Binary>
          <name>wavelength</name>
          <field_number>2</field_number>
          <field_location unit="byte">5</field_location>
          <data_type>IEEE754LSBSingle</data_type>
          <field_length unit="byte">4</field_length>
          <Field_Statistics>
            <maximum>1.3799999952316284</maximum>
            <minimum>1.3799999952316284</minimum>
          </Field_Statistics>
        </Field_Binary>
      </Record_Binary>
    </Table_Binary>
    <Array_2D>
      <name>Wavelength</name>
      <local_identifier>Wavelength</local_identifier>
      <offset unit="byte">676</offset>
      <axes>2</axes>
      <axis_index_order>Last Index Fastest</axis_index_order>
      <Element_Array>
        <data_type>IEEE754LSBSingle</data_type>
      </Element_Array>
      <Axis_Array>
        <axis_name>Frames</axis_name>
        <elements>6</elements>
        <sequence_number>1</sequence_number>
      </Axis_Array>
      <Axis_Array>
        <axis_name>Columns</axis_name>
        <elements>5</elements>
        <sequence_number>2</sequence_number>
      </Axis_Array>
      <Object_Statistics>
        <maximum>1.0</maximum>
        <minimum>1.0</minimum>
        <mean>1.0</mean>
        <standard_deviation>0.0</standard_deviation>
      </Object_Statistics>
    </Array_2D>
    <Array>
      <name>Data</name>
      <local_identifier>Data</local_identifier>
      <offset unit="byte">796</offset>
      <axes>4</axes>
      <axis_index_order>Last Index Fastest</axis_index_order>
      <Element_Array>
        <data_type>IEEE754LSBSingle</data_type>
      </Element_Array>
      <Axis_Array>
        <axis_name>Frames</axis_name>
        <elements>6</elements>
        <sequence_number>1</sequence_number>
      </Axis_Array>
      <Axis_Array>
        <axis_name>Pair</axis_name>
        <elements>2</elements>
        <sequence_number>2</sequence_number>
      </Axis_Array>
      <Axis_Array>
        <axis_name>Rows</axis_name>
        <elements>4</elements>
        <sequence_number>3</sequence_number>
      </Axis_Array>
      <Axis_Array>
        <axis_name>Columns</axis_name>
        <elements>5</elements>
        <sequence_number>4</sequence_number>
      </Axis_Array>
      <Object_Statistics>
        <maximum>1.0</maximum>
        <minimum>1.0</minimum>
        <mean>1.0</mean>
        <standard_deviation>0.0</standard_deviation>
      </Object_Statistics>
    </Array>
  </File_Area_Observational>
</Product_Observational>
