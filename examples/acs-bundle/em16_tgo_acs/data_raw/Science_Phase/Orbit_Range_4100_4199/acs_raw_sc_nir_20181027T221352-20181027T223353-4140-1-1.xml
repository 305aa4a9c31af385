<?xml version="1.0" encoding="UTF-8"?>
<?xml-model href="https://pds.nasa.gov/pds4/pds/v1/PDS4_PDS_1L00.sch" schematypens="http://purl.oclc.org/dsdl/schematron"?>
<Product_Observational xmlns="http://pds.nasa.gov/pds4/pds/v1" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance" xsi:schemaLocation="http://pds.nasa.gov/pds4/pds/v1 https://pds.nasa.gov/pds4/pds/v1/PDS4_PDS_1L00.xsd">
  <Identification_Area>
    <logical_identifier>urn:esa:psa:em16_tgo_acs:data_raw:acs_raw_sc_nir_20181027t221352-20181027t223353-4140-1-1</logical_identifier>
    <version_id>1.0</version_id>
    <title>ACS NIR raw science data from 2018-10-27T22:13:52Z to 2018-10-27T22:33:53Z</title>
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
      <file_name>acs_raw_sc_nir_20181027T221352-20181027T223353-4140-1-1-AA.tab</file_name>
      <file_size unit="byte">585</file_size>
      <md5_checksum>27f8a09f0a1afb15ab353099debf8cc5</md5_checksum>
    </File>
    <Table_Character>
      <name>AA</name>
      <local_identifier>AA</local_identifier>
      <offset unit="byte">0</offset>
      <records>1</records>
      <record_delimiter>Carriage-Return Line-Feed</record_delimiter>
      <Record_Character>
        <fields>61</fields>
        <groups>0</groups>
        <record_length unit="byte">585</record_length>
        <Field_Character>
          <name>INSTRUMENT</name>
          <field_number>1</field_number>
          <field_location unit="byte">1</field_location>
          <data_type>ASCII_NonNegative_Integer</data_type>
          <field_length unit="byte">10</field_length>
          <Field_Statistics>
            <maximum>0</maximum>
            <minimum>0</minimum>
          </Field_Statistics>
        </Field_Character>
        <Field_Character>
          <name>FRAME</name>
          <field_number>2</field_number>
          <field_location unit="byte">12</field_location>
          <data_type>ASCII_NonNegative_Integer</data_type>
          <field_length unit="byte">10</field_length>
          <Field_Statistics>
            <maximum>1</maximum>
            <minimum>1</minimum>
          </Field_Statistics>
        </Field_Character>
        <Field_Character>
          <name>OBT</name>
          <field_number>3</field_number>
          <field_location unit="byte">23</field_location>
          <data_type>ASCII_Integer</data_type>
          <field_length unit="byte">20</field_length>
          <Field_Statistics>
            <maximum>1375731716194304</maximum>
            <minimum>1375731716194304</minimum>
          </Field_Statistics>
        </Field_Character>
        <Field_Character>
          <name>PACKET_NUMBER</name>
          <field_number>4</field_number>
          <field_location unit="byte">44</field_location>
          <data_type>ASCII_NonNegative_Integer</data_type>
          <field_length unit="byte">10</field_length>
          <Field_Statistics>
            <maximum>1</maximum>
            <minimum>1</minimum>
          </Field_Statistics>
        </Field_Character>
        <Field_Character>
          <name>LABEL</name>
          <field_number>5</field_number>
          <field_location unit="byte">55</field_location>
          <data_type>ASCII_NonNegative_Integer</data_type>
          <field_length unit="byte">10</field_length>
          <Field_Statistics>
            <maximum>170</maximum>
            <minimum>170</minimum>
          </Field_Statistics>
        </Field_Character>
        <Field_Character>
          <name>COMMAND_SINGLE</name>
          <field_number>6</field_number>
          <field_location unit="byte">66</field_location>
          <data_type>ASCII_Integer</data_type>
          <field_length unit="byte">1</field_length>
          <Field_Statistics>
            <maximum>0</maximum>
            <minimum>0</minimum>
          </Field_Statistics>
        </Field_Character>
        <Field_Character>
          <name>COMMAND_PACK</name>
          <field_number>7</field_number>
          <field_location unit="byte">68</field_location>
          <data_type>ASCII_Integer</data_type>
          <field_length unit="byte">1</field_length>
          <Field_Statistics>
            <maximum>0</maximum>
            <minimum>0</minimum>
          </Field_Statistics>
        </Field_Character>
        <Field_Character>
          <name>COMMAND_MODE</name>
          <field_number>8</field_number>
          <field_location unit="byte">70</field_location>
          <data_type>ASCII_Integer</data_type>
          <field_length unit="byte">1</field_length>
          <Field_Statistics>
            <maximum>0</maximum>
            <minimum>0</minimum>
          </Field_Statistics>
        </Field_Character>
        <Field_Character>
          <name>CONFIGURATION_ADD</name>
          <field_number>9</field_number>
          <field_location unit="byte">72</field_location>
          <data_type>ASCII_Integer</data_type>
          <field_length unit="byte">1</field_length>
          <Field_Statistics>
            <maximum>0</maximum>
            <minimum>0</minimum>
          </Field_Statistics>
        </Field_Character>
        <Field_Character>
          <name>CONFIGURATION_SCALE</name>
          <field_number>10</field_number>
          <field_location unit="byte">74</field_location>
          <data_type>ASCII_Integer</data_type>
          <field_length unit="byte">1</field_length>
          <Field_Statistics>
            <maximum>0</maximum>
            <minimum>0</minimum>
          </Field_Statistics>
        </Field_Character>
        <Field_Character>
          <name>CONFIGURATION_COMPRESS</name>
          <field_number>11</field_number>
          <field_location unit="byte">76</field_location>
          <data_type>ASCII_Integer</data_type>
          <field_length unit="byte">1</field_length>
          <Field_Statistics>
            <maximum>0</maximum>
            <minimum>0</minimum>
          </Field_Statistics>
        </Field_Character>
        <Field_Character>
          <name>CONFIGURATION_DIFFERENCE</name>
          <field_number>12</field_number>
          <field_location unit="byte">78</field_location>
          <data_type>ASCII_Integer</data_type>
          <field_length unit="byte">1</field_length>
          <Field_Statistics>
            <maximum>0</maximum>
            <minimum>0</minimum>
          </Field_Statistics>
        </Field_Character>
        <Field_Character>
          <name>CONFIGURATION_DARK</name>
          <field_number>13</field_number>
          <field_location unit="byte">80</field_location>
          <data_type>ASCII_Integer</data_type>
          <field_length unit="byte">1</field_length>
          <Field_Statistics>
            <maximum>0</maximum>
            <minimum>0</minimum>
          </Field_Statistics>
        </Field_Character>
        <Field_Character>
          <name>CONTROL_SEGMENT</name>
          <field_number>14</field_number>
          <field_location unit="byte">82</field_location>
          <data_type>ASCII_NonNegative_Integer</data_type>
          <field_length unit="byte">10</field_length>
          <Field_Statistics>
            <maximum>0</maximum>
            <minimum>0</minimum>
          </Field_Statistics>
        </Field_Character>
        <Field_Character>
          <name>CONTROL_TRUNCATE</name>
          <field_number>15</field_number>
          <field_location unit="byte">93</field_location>
          <data_type>ASCII_NonNegative_Integer</data_type>
          <field_length unit="byte">10</field_length>
          <Field_Statistics>
            <maximum>0</maximum>
            <minimum>0</minimum>
          </Field_Statistics>
        </Field_Character>
        <Field_Character>
          <name>CONTROL_CUT</name>
          <field_number>16</field_number>
          <field_location unit="byte">104</field_location>
          <data_type>ASCII_NonNegative_Integer</data_type>
          <field_length unit="byte">10</field_length>
          <Field_Statistics>
            <maximum>0</maximum>
            <minimum>0</minimum>
          </Field_Statistics>
        </Field_Character>
        <Field_Character>
          <name>DELAY</name>
          <field_number>17</field_number>
          <field_location unit="byte">115</field_location>
          <data_type>ASCII_NonNegative_Integer</data_type>
          <field_length unit="byte">10</field_length>
          <Field_Statistics>
            <maximum>0</maximum>
            <minimum>0</minimum>
          </Field_Statistics>
        </Field_Character>
        <Field_Character>
          <name>INTERVAL</name>
          <field_number>18</field_number>
          <field_location unit="byte">126</field_location>
          <data_type>ASCII_NonNegative_Integer</data_type>
          <field_length unit="byte">10</field_length>
          <Field_Statistics>
            <maximum>0</maximum>
            <minimum>0</minimum>
          </Field_Statistics>
        </Field_Character>
        <Field_Character>
          <name>TIME</name>
          <field_number>19</field_number>
          <field_location unit="byte">137</field_location>
          <data_type>ASCII_NonNegative_Integer</data_type>
          <field_length unit="byte">10</field_length>
          <Field_Statistics>
            <maximum>20</maximum>
            <minimum>20</minimum>
          </Field_Statistics>
        </Field_Character>
        <Field_Character>
          <name>DETECTOR_GAIN</name>
          <field_number>20</field_number>
          <field_location unit="byte">148</field_location>
          <data_type>ASCII_Integer</data_type>
          <field_length unit="byte">1</field_length>
          <Field_Statistics>
            <maximum>0</maximum>
            <minimum>0</minimum>
          </Field_Statistics>
        </Field_Character>
        <Field_Character>
          <name>DETECTOR_EXPOSITION</name>
          <field_number>21</field_number>
          <field_location unit="byte">150</field_location>
          <data_type>ASCII_NonNegative_Integer</data_type>
          <field_length unit="byte">10</field_length>
          <Field_Statistics>
            <maximum>0</maximum>
            <minimum>0</minimum>
          </Field_Statistics>
        </Field_Character>
        <Field_Character>
          <name>DETECTOR_TEMPERATURE</name>
          <field_number>22</field_number>
          <field_location unit="byte">161</field_location>
          <data_type>ASCII_NonNegative_Integer</data_type>
          <field_length unit="byte">10</field_length>
          <Field_Statistics>
            <maximum>0</maximum>
            <minimum>0</minimum>
          </Field_Statistics>
        </Field_Character>
        <Field_Character>
          <name>SUBSTRATE</name>
          <field_number>23</field_number>
          <field_location unit="byte">172</field_location>
          <data_type>ASCII_NonNegative_Integer</data_type>
          <field_length unit="byte">10</field_length>
          <Field_Statistics>
            <maximum>0</maximum>
            <minimum>0</minimum>
          </Field_Statistics>
        </Field_Character>
        <Field_Character>
          <name>REFERENCE</name>
          <field_number>24</field_number>
          <field_location unit="byte">183</field_location>
          <data_type>ASCII_NonNegative_Integer</data_type>
          <field_length unit="byte">10</field_length>
          <Field_Statistics>
            <maximum>0</maximum>
            <minimum>0</minimum>
          </Field_Statistics>
        </Field_Character>
        <Field_Character>
          <name>OFFSET</name>
          <field_number>25</field_number>
          <field_location unit="byte">194</field_location>
          <data_type>ASCII_NonNegative_Integer</data_type>
          <field_length unit="byte">10</field_length>
          <Field_Statistics>
            <maximum>0</maximum>
            <minimum>0</minimum>
          </Field_Statistics>
        </Field_Character>
        <Field_Character>
          <name>AOM_DISABLED</name>
          <field_number>26</field_number>
          <field_location unit="byte">205</field_location>
          <data_type>ASCII_Integer</data_type>
          <field_length unit="byte">1</field_length>
          <Field_Statistics>
            <maximum>0</maximum>
            <minimum>0</minimum>
          </Field_Statistics>
        </Field_Character>
        <Field_Character>
          <name>AOM_POWER</name>
          <field_number>27</field_number>
          <field_location unit="byte">207</field_location>
          <data_type>ASCII_NonNegative_Integer</data_type>
          <field_length unit="byte">10</field_length>
          <Field_Statistics>
            <maximum>0</maximum>
            <minimum>0</minimum>
          </Field_Statistics>
        </Field_Character>
        <Field_Character>
          <name>FRAME_BAR_1_BEGIN</name>
          <field_number>28</field_number>
          <field_location unit="byte">218</field_location>
          <data_type>ASCII_NonNegative_Integer</data_type>
          <field_length unit="byte">10</field_length>
          <Field_Statistics>
            <maximum>0</maximum>
            <minimum>0</minimum>
          </Field_Statistics>
        </Field_Character>
        <Field_Character>
          <name>FRAME_BAR_1_END</name>
          <field_number>29</field_number>
          <field_location unit="byte">229</field_location>
          <data_type>ASCII_NonNegative_Integer</data_type>
          <field_length unit="byte">10</field_length>
          <Field_Statistics>
            <maximum>0</maximum>
            <minimum>0</minimum>
          </Field_Statistics>
        </Field_Character>
        <Field_Character>
          <name>FRAME_BAR_2_BEGIN</name>
          <field_number>30</field_number>
          <field_location unit="byte">240</field_location>
          <data_type>ASCII_NonNegative_Integer</data_type>
          <field_length unit="byte">10</field_length>
          <Field_Statistics>
            <maximum>0</maximum>
            <minimum>0</minimum>
          </Field_Statistics>
        </Field_Character>
        <Field_Character>
          <name>FRAME_BAR_2_END</name>
          <field_number>31</field_number>
          <field_location unit="byte">251</field_location>
          <data_type>ASCII_NonNegative_Integer</data_type>
          <field_length unit="byte">10</field_length>
          <Field_Statistics>
            <maximum>0</maximum>
            <minimum>0</minimum>
          </Field_Statistics>
        </Field_Character>
        <Field_Character>
          <name>FRAME_BAR_3_BEGIN</name>
          <field_number>32</field_number>
          <field_location unit="byte">262</field_location>
          <data_type>ASCII_NonNegative_Integer</data_type>
          <field_length unit="byte">10</field_length>
          <Field_Statistics>
            <maximum>0</maximum>
            <minimum>0</minimum>
          </Field_Statistics>
        </Field_Character>
        <Field_Character>
          <name>FRAME_BAR_3_END</name>
          <field_number>33</field_number>
          <field_location unit="byte">273</field_location>
          <data_type>ASCII_NonNegative_Integer</data_type>
          <field_length unit="byte">10</field_length>
          <Field_Statistics>
            <maximum>0</maximum>
            <minimum>0</minimum>
          </Field_Statistics>
        </Field_Character>
        <Field_Character>
          <name>FRAME_BAR_4_BEGIN</name>
          <field_number>34</field_number>
          <field_location unit="byte">284</field_location>
          <data_type>ASCII_NonNegative_Integer</data_type>
          <field_length unit="byte">10</field_length>
          <Field_Statistics>
            <maximum>0</maximum>
            <minimum>0</minimum>
          </Field_Statistics>
        </Field_Character>
        <Field_Character>
          <name>FRAME_BAR_4_END</name>
          <field_number>35</field_number>
          <field_location unit="byte">295</field_location>
          <data_type>ASCII_NonNegative_Integer</data_type>
          <field_length unit="byte">10</field_length>
          <Field_Statistics>
            <maximum>0</maximum>
            <minimum>0</minimum>
          </Field_Statistics>
        </Field_Character>
        <Field_Character>
          <name>FRAME_BAR_5_BEGIN</name>
          <field_number>36</field_number>
          <field_location unit="byte">306</field_location>
          <data_type>ASCII_NonNegative_Integer</data_type>
          <field_length unit="byte">10</field_length>
          <Field_Statistics>
            <maximum>0</maximum>
            <minimum>0</minimum>
          </Field_Statistics>
        </Field_Character>
        <Field_Character>
          <name>FRAME_BAR_5_END</name>
          <field_number>37</field_number>
          <field_location unit="byte">317</field_location>
          <data_type>ASCII_NonNegative_Integer</data_type>
          <field_length unit="byte">10</field_length>
          <Field_Statistics>
            <maximum>0</maximum>
            <minimum>0</minimum>
          </Field_Statistics>
        </Field_Character>
        <Field_Character>
          <name>SPECTRAL_RANGE_1_FREQUENCY</name>
          <field_number>38</field_number>
          <field_location unit="byte">328</field_location>
          <data_type>ASCII_NonNegative_Integer</data_type>
          <field_length unit="byte">10</field_length>
          <Field_Statistics>
            <maximum>403</maximum>
            <minimum>403</minimum>
          </Field_Statistics>
        </Field_Character>
        <Field_Character>
          <name>SPECTRAL_RANGE_1_ACCUMULATION</name>
          <field_number>39</field_number>
          <field_location unit="byte">339</field_location>
          <data_type>ASCII_NonNegative_Integer</data_type>
          <field_length unit="byte">10</field_length>
          <Field_Statistics>
            <maximum>0</maximum>
            <minimum>0</minimum>
          </Field_Statistics>
        </Field_Character>
        <Field_Character>
          <name>SPECTRAL_RANGE_2_FREQUENCY</name>
          <field_number>40</field_number>
          <field_location unit="byte">350</field_location>
          <data_type>ASCII_NonNegative_Integer</data_type>
          <field_length unit="byte">10</field_length>
          <Field_Statistics>
            <maximum>0</maximum>
            <minimum>0</minimum>
          </Field_Statistics>
        </Field_Character>
        <Field_Character>
          <name>SPECTRAL_RANGE_2_ACCUMULATION</name>
          <field_number>41</field_number>
          <field_location unit="byte">361</field_location>
          <data_type>ASCII_NonNegative_Integer</data_type>
          <field_length unit="byte">10</field_length>
          <Field_Statistics>
            <maximum>0</maximum>
            <minimum>0</minimum>
          </Field_Statistics>
        </Field_Character>
        <Field_Character>
          <name>SPECTRAL_RANGE_3_FREQUENCY</name>
          <field_number>42</field_number>
          <field_location unit="byte">372</field_location>
          <data_type>ASCII_NonNegative_Integer</data_type>
          <field_length unit="byte">10</field_length>
          <Field_Statistics>
            <maximum>0</maximum>
            <minimum>0</minimum>
          </Field_Statistics>
        </Field_Character>
        <Field_Character>
          <name>SPECTRAL_RANGE_3_ACCUMULATION</name>
          <field_number>43</field_number>
          <field_location unit="byte">383</field_location>
          <data_type>ASCII_NonNegative_Integer</data_type>
          <field_length unit="byte">10</field_length>
          <Field_Statistics>
            <maximum>0</maximum>
            <minimum>0</minimum>
          </Field_Statistics>
        </Field_Character>
        <Field_Character>
          <name>SPECTRAL_RANGE_4_FREQUENCY</name>
          <field_number>44</field_number>
          <field_location unit="byte">394</field_location>
          <data_type>ASCII_NonNegative_Integer</data_type>
          <field_length unit="byte">10</field_length>
          <Field_Statistics>
            <maximum>0</maximum>
            <minimum>0</minimum>
          </Field_Statistics>
        </Field_Character>
        <Field_Character>
          <name>SPECTRAL_RANGE_4_ACCUMULATION</name>
          <field_number>45</field_number>
          <field_location unit="byte">405</field_location>
          <data_type>ASCII_NonNegative_Integer</data_type>
          <field_length unit="byte">10</field_length>
          <Field_Statistics>
            <maximum>0</maximum>
            <minimum>0</minimum>
          </Field_Statistics>
        </Field_Character>
        <Field_Character>
          <name>SPECTRAL_RANGE_5_FREQUENCY</name>
          <field_number>46</field_number>
          <field_location unit="byte">416</field_location>
          <data_type>ASCII_NonNegative_Integer</data_type>
          <field_length unit="byte">10</field_length>
          <Field_Statistics>
            <maximum>0</maximum>
            <minimum>0</minimum>
          </Field_Statistics>
        </Field_Character>
        <Field_Character>
          <name>SPECTRAL_RANGE_5_ACCUMULATION</name>
          <field_number>47</field_number>
          <field_location unit="byte">427</field_location>
          <data_type>ASCII_NonNegative_Integer</data_type>
          <field_length unit="byte">10</field_length>
          <Field_Statistics>
            <maximum>0</maximum>
            <minimum>0</minimum>
          </Field_Statistics>
        </Field_Character>
        <Field_Character>
          <name>SPECTRAL_RANGE_6_FREQUENCY</name>
          <field_number>48</field_number>
          <field_location unit="byte">438</field_location>
          <data_type>ASCII_NonNegative_Integer</data_type>
          <field_length unit="byte">10</field_length>
          <Field_Statistics>
            <maximum>0</maximum>
            <minimum>0</minimum>
          </Field_Statistics>
        </Field_Character>
        <Field_Character>
          <name>SPECTRAL_RANGE_6_ACCUMULATION</name>
          <field_number>49</field_number>
          <field_location unit="byte">449</field_location>
          <data_type>ASCII_NonNegative_Integer</data_type>
          <field_length unit="byte">10</field_length>
          <Field_Statistics>
            <maximum>0</maximum>
            <minimum>0</minimum>
          </Field_Statistics>
        </Field_Character>
        <Field_Character>
          <name>SPECTRAL_RANGE_7_FREQUENCY</name>
          <field_number>50</field_number>
          <field_location unit="byte">460</field_location>
          <data_type>ASCII_NonNegative_Integer</data_type>
          <field_length unit="byte">10</field_length>
          <Field_Statistics>
            <maximum>0</maximum>
            <minimum>0</minimum>
          </Field_Statistics>
        </Field_Character>
        <Field_Character>
          <name>SPECTRAL_RANGE_7_ACCUMULATION</name>
          <field_number>51</field_number>
          <field_location unit="byte">471</field_location>
          <data_type>ASCII_NonNegative_Integer</data_type>
          <field_length unit="byte">10</field_length>
          <Field_Statistics>
            <maximum>0</maximum>
            <minimum>0</minimum>
          </Field_Statistics>
        </Field_Character>
        <Field_Character>
          <name>SPECTRAL_RANGE_8_FREQUENCY</name>
          <field_number>52</field_number>
          <field_location unit="byte">482</field_location>
          <data_type>ASCII_NonNegative_Integer</data_type>
          <field_length unit="byte">10</field_length>
          <Field_Statistics>
            <maximum>0</maximum>
            <minimum>0</minimum>
          </Field_Statistics>
        </Field_Character>
        <Field_Character>
          <name>SPECTRAL_RANGE_8_ACCUMULATION</name>
          <field_number>53</field_number>
          <field_location unit="byte">493</field_location>
          <data_type>ASCII_NonNegative_Integer</data_type>
          <field_length unit="byte">10</field_length>
          <Field_Statistics>
            <maximum>0</maximum>
            <minimum>0</minimum>
          </Field_Statistics>
        </Field_Character>
        <Field_Character>
          <name>SPECTRAL_RANGE_9_FREQUENCY</name>
          <field_number>54</field_number>
          <field_location unit="byte">504</field_location>
          <data_type>ASCII_NonNegative_Integer</data_type>
          <field_length unit="byte">10</field_length>
          <Field_Statistics>
            <maximum>0</maximum>
            <minimum>0</minimum>
          </Field_Statistics>
        </Field_Character>
        <Field_Character>
          <name>SPECTRAL_RANGE_9_ACCUMULATION</name>
          <field_number>55</field_number>
          <field_location unit="byte">515</field_location>
          <data_type>ASCII_NonNegative_Integer</data_type>
          <field_length unit="byte">10</field_length>
          <Field_Statistics>
            <maximum>0</maximum>
            <minimum>0</minimum>
          </Field_Statistics>
        </Field_Character>
        <Field_Character>
          <name>SPECTRAL_RANGE_10_FREQUENCY</name>
          <field_number>56</field_number>
          <field_location unit="byte">526</field_location>
          <data_type>ASCII_NonNegative_Integer</data_type>
          <field_length unit="byte">10</field_length>
          <Field_Statistics>
            <maximum>0</maximum>
            <minimum>0</minimum>
          </Field_Statistics>
        </Field_Character>
        <Field_Character>
          <name>SPECTRAL_RANGE_10_ACCUMULATION</name>
          <field_number>57</field_number>
          <field_location unit="byte">537</field_location>
          <data_type>ASCII_NonNegative_Integer</data_type>
          <field_length unit="byte">10</field_length>
          <Field_Statistics>
            <maximum>0</maximum>
            <minimum>0</minimum>
          </Field_Statistics>
        </Field_Character>
        <Field_Character>
          <name>RESERVED</name>
          <field_number>58</field_number>
          <field_location unit="byte">548</field_location>
          <data_type>ASCII_Numeric_Base16</data_type>
          <field_length unit="byte">2</field_length>
          <Field_Statistics>
            <maximum>95</maximum>
            <minimum>95</minimum>
          </Field_Statistics>
        </Field_Character>
        <Field_Character>
          <name>V_BYTE</name>
          <field_number>59</field_number>
          <field_location unit="byte">551</field_location>
          <data_type>ASCII_NonNegative_Integer</data_type>
          <field_length unit="byte">10</field_length>
          <Field_Statistics>
            <maximum>0</maximum>
            <minimum>0</minimum>
          </Field_Statistics>
        </Field_Character>
        <Field_Character>
          <name>STATUS</name>
          <field_number>60</field_number>
          <field_location unit="byte">562</field_location>
          <data_type>ASCII_NonNegative_Integer</data_type>
          <field_length unit="byte">10</field_length>
          <Field_Statistics>
            <maximum>0</maximum>
            <minimum>0</minimum>
          </Field_Statistics>
        </Field_Character>
        <Field_Character>
          <name>CRC</name>
          <field_number>61</field_number>
          <field_location unit="byte">573</field_location>
          <data_type>ASCII_NonNegative_Integer</data_type>
          <field_length unit="byte">10</field_length>
          <Field_Statistics>
            <maximum>40311</maximum>
            <minimum>40311</minimum>
          </Field_Statistics>
        </Field_Character>
      </Record_Character>
    </Table_Character>
  </File_Area_Observational>
  <File_Area_Observational>
    <File>
      <file_name>acs_raw_sc_nir_20181027T221352-20181027T223353-4140-1-1-EA.tab</file_name>
      <file_size unit="byte">231</file_size>
      <md5_checksum>7f6cd553d86ac1d348be8bf54777ee98</md5_checksum>
    </File>
    <Table_Character>
      <name>EA</name>
      <local_identifier>EA</local_identifier>
      <offset unit="byte">0</offset>
      <records>1</records>
      <record_delimiter>Carriage-Return Line-Feed</record_delimiter>
      <Record_Character>
        <fields>19</fields>
        <groups>0</groups>
        <record_length unit="byte">231</record_length>
        <Field_Character>
          <name>INSTRUMENT</name>
          <field_number>1</field_number>
          <field_location unit="byte">1</field_location>
          <data_type>ASCII_NonNegative_Integer</data_type>
          <field_length unit="byte">10</field_length>
          <Field_Statistics>
            <maximum>0</maximum>
            <minimum>0</minimum>
          </Field_Statistics>
        </Field_Character>
        <Field_Character>
          <name>FRAME</name>
          <field_number>2</field_number>
          <field_location unit="byte">12</field_location>
          <data_type>ASCII_NonNegative_Integer</data_type>
          <field_length unit="byte">10</field_length>
          <Field_Statistics>
            <maximum>1</maximum>
            <minimum>1</minimum>
          </Field_Statistics>
        </Field_Character>
        <Field_Character>
          <name>OBT</name>
          <field_number>3</field_number>
          <field_location unit="byte">23</field_location>
          <data_type>ASCII_Integer</data_type>
          <field_length unit="byte">20</field_length>
          <Field_Statistics>
            <maximum>1375731716194304</maximum>
            <minimum>1375731716194304</minimum>
          </Field_Statistics>
        </Field_Character>
        <Field_Character>
          <name>PACKET_NUMBER</name>
          <field_number>4</field_number>
          <field_location unit="byte">44</field_location>
          <data_type>ASCII_NonNegative_Integer</data_type>
          <field_length unit="byte">10</field_length>
          <Field_Statistics>
            <maximum>1</maximum>
            <minimum>1</minimum>
          </Field_Statistics>
        </Field_Character>
        <Field_Character>
          <name>LABEL</name>
          <field_number>5</field_number>
          <field_location unit="byte">55</field_location>
          <data_type>ASCII_NonNegative_Integer</data_type>
          <field_length unit="byte">10</field_length>
          <Field_Statistics>
            <maximum>234</maximum>
            <minimum>234</minimum>
          </Field_Statistics>
        </Field_Character>
        <Field_Character>
          <name>LOCAL_TIME</name>
          <field_number>6</field_number>
          <field_location unit="byte">66</field_location>
          <data_type>ASCII_NonNegative_Integer</data_type>
          <field_length unit="byte">10</field_length>
          <Field_Statistics>
            <maximum>0</maximum>
            <minimum>0</minimum>
          </Field_Statistics>
        </Field_Character>
        <Field_Character>
          <name>ONBOARD_TIME</name>
          <field_number>7</field_number>
          <field_location unit="byte">77</field_location>
          <data_type>ASCII_Integer</data_type>
          <field_length unit="byte">20</field_length>
          <Field_Statistics>
            <maximum>0</maximum>
            <minimum>0</minimum>
          </Field_Statistics>
        </Field_Character>
        <Field_Character>
          <name>DET_TEMPERATURE</name>
          <field_number>8</field_number>
          <field_location unit="byte">98</field_location>
          <data_type>ASCII_NonNegative_Integer</data_type>
          <field_length unit="byte">10</field_length>
          <Field_Statistics>
            <maximum>2210</maximum>
            <minimum>2210</minimum>
          </Field_Statistics>
        </Field_Character>
        <Field_Character>
          <name>DET_ELEC_TEMP</name>
          <field_number>9</field_number>
          <field_location unit="byte">109</field_location>
          <data_type>ASCII_NonNegative_Integer</data_type>
          <field_length unit="byte">10</field_length>
          <Field_Statistics>
            <maximum>0</maximum>
            <minimum>0</minimum>
          </Field_Statistics>
        </Field_Character>
        <Field_Character>
          <name>DET_COOLING</name>
          <field_number>10</field_number>
          <field_location unit="byte">120</field_location>
          <data_type>ASCII_NonNegative_Integer</data_type>
          <field_length unit="byte">10</field_length>
          <Field_Statistics>
            <maximum>0</maximum>
            <minimum>0</minimum>
          </Field_Statistics>
        </Field_Character>
        <Field_Character>
          <name>AOM_VOLTAGE</name>
          <field_number>11</field_number>
          <field_location unit="byte">131</field_location>
          <data_type>ASCII_NonNegative_Integer</data_type>
          <field_length unit="byte">10</field_length>
          <Field_Statistics>
            <maximum>0</maximum>
            <minimum>0</minimum>
          </Field_Statistics>
        </Field_Character>
        <Field_Character>
          <name>AOM_TEMPERATURE</name>
          <field_number>12</field_number>
          <field_location unit="byte">142</field_location>
          <data_type>ASCII_NonNegative_Integer</data_type>
          <field_length unit="byte">10</field_length>
          <Field_Statistics>
            <maximum>0</maximum>
            <minimum>0</minimum>
          </Field_Statistics>
        </Field_Character>
        <Field_Character>
          <name>UNUSED_1</name>
          <field_number>13</field_number>
          <field_location unit="byte">153</field_location>
          <data_type>ASCII_NonNegative_Integer</data_type>
          <field_length unit="byte">10</field_length>
          <Field_Statistics>
            <maximum>0</maximum>
            <minimum>0</minimum>
          </Field_Statistics>
        </Field_Character>
        <Field_Character>
          <name>AOM_CTRL_VOLTAGE</name>
          <field_number>14</field_number>
          <field_location unit="byte">164</field_location>
          <data_type>ASCII_NonNegative_Integer</data_type>
          <field_length unit="byte">10</field_length>
          <Field_Statistics>
            <maximum>0</maximum>
            <minimum>0</minimum>
          </Field_Statistics>
        </Field_Character>
        <Field_Character>
          <name>AMPLIFIER_VOLTAGE</name>
          <field_number>15</field_number>
          <field_location unit="byte">175</field_location>
          <data_type>ASCII_NonNegative_Integer</data_type>
          <field_length unit="byte">10</field_length>
          <Field_Statistics>
            <maximum>0</maximum>
            <minimum>0</minimum>
          </Field_Statistics>
        </Field_Character>
        <Field_Character>
          <name>AMPLIFIER_CURRENT</name>
          <field_number>16</field_number>
          <field_location unit="byte">186</field_location>
          <data_type>ASCII_NonNegative_Integer</data_type>
          <field_length unit="byte">10</field_length>
          <Field_Statistics>
            <maximum>0</maximum>
            <minimum>0</minimum>
          </Field_Statistics>
        </Field_Character>
        <Field_Character>
          <name>UNUSED_2</name>
          <field_number>17</field_number>
          <field_location unit="byte">197</field_location>
          <data_type>ASCII_NonNegative_Integer</data_type>
          <field_length unit="byte">10</field_length>
          <Field_Statistics>
            <maximum>0</maximum>
            <minimum>0</minimum>
          </Field_Statistics>
        </Field_Character>
        <Field_Character>
          <name>STATUS</name>
          <field_number>18</field_number>
          <field_location unit="byte">208</field_location>
          <data_type>ASCII_NonNegative_Integer</data_type>
          <field_length unit="byte">10</field_length>
          <Field_Statistics>
            <maximum>0</maximum>
            <minimum>0</minimum>
          </Field_Statistics>
        </Field_Character>
        <Field_Character>
          <name>CRC</name>
          <field_number>19</field_number>
          <field_location unit="byte">219</field_location>
          <data_type>ASCII_NonNegative_Integer</data_type>
          <field_length unit="byte">10</field_length>
          <Field_Statistics>
            <maximum>40311</maximum>
            <minimum>40311</minimum>
          </Field_Statistics>
        </Field_Character>
      </Record_Character>
    </Table_Character>
  </File_Area_Observational>
  <File_Area_Observational>
    <File>
      <file_name>acs_raw_sc_nir_20181027T221352-20181027T223353-4140-1-1-EB.tab</file_name>
      <file_size unit="byte">222</file_size>
      <md5_checksum>35a7367ea56091aa95bea3b192456d70</md5_checksum>
    </File>
    <Table_Character>
      <name>EB</name>
      <local_identifier>EB</local_identifier>
      <offset unit="byte">0</offset>
      <records>1</records>
      <record_delimiter>Carriage-Return Line-Feed</record_delimiter>
      <Record_Character>
        <fields>24</fields>
        <groups>0</groups>
        <record_length unit="byte">222</record_length>
        <Field_Character>
          <name>INSTRUMENT</name>
          <field_number>1</field_number>
          <field_location unit="byte">1</field_location>
          <data_type>ASCII_NonNegative_Integer</data_type>
          <field_length unit="byte">10</field_length>
          <Field_Statistics>
            <maximum>0</maximum>
            <minimum>0</minimum>
          </Field_Statistics>
        </Field_Character>
        <Field_Character>
          <name>FRAME</name>
          <field_number>2</field_number>
          <field_location unit="byte">12</field_location>
          <data_type>ASCII_NonNegative_Integer</data_type>
          <field_length unit="byte">10</field_length>
          <Field_Statistics>
            <maximum>2</maximum>
            <minimum>2</minimum>
          </Field_Statistics>
        </Field_Character>
        <Field_Character>
          <name>OBT</name>
          <field_number>3</field_number>
          <field_location unit="byte">23</field_location>
          <data_type>ASCII_Integer</data_type>
          <field_length unit="byte">20</field_length>
          <Field_Statistics>
            <maximum>1375731720388608</maximum>
            <minimum>1375731720388608</minimum>
          </Field_Statistics>
        </Field_Character>
        <Field_Character>
          <name>PACKET_NUMBER</name>
          <field_number>4</field_number>
          <field_location unit="byte">44</field_location>
          <data_type>ASCII_NonNegative_Integer</data_type>
          <field_length unit="byte">10</field_length>
          <Field_Statistics>
            <maximum>2</maximum>
            <minimum>2</minimum>
          </Field_Statistics>
        </Field_Character>
        <Field_Character>
          <name>LABEL</name>
          <field_number>5</field_number>
          <field_location unit="byte">55</field_location>
          <data_type>ASCII_NonNegative_Integer</data_type>
          <field_length unit="byte">10</field_length>
          <Field_Statistics>
            <maximum>235</maximum>
            <minimum>235</minimum>
          </Field_Statistics>
        </Field_Character>
        <Field_Character>
          <name>LOCAL_TIME</name>
          <field_number>6</field_number>
          <field_location unit="byte">66</field_location>
          <data_type>ASCII_NonNegative_Integer</data_type>
          <field_length unit="byte">10</field_length>
          <Field_Statistics>
            <maximum>0</maximum>
            <minimum>0</minimum>
          </Field_Statistics>
        </Field_Character>
        <Field_Character>
          <name>FRAME_INDEX_RANGE</name>
          <field_number>7</field_number>
          <field_location unit="byte">77</field_location>
          <data_type>ASCII_NonNegative_Integer</data_type>
          <field_length unit="byte">10</field_length>
          <Field_Statistics>
            <maximum>0</maximum>
            <minimum>0</minimum>
          </Field_Statistics>
        </Field_Character>
        <Field_Character>
          <name>FRAME_INDEX_SERIES</name>
          <field_number>8</field_number>
          <field_location unit="byte">88</field_location>
          <data_type>ASCII_NonNegative_Integer</data_type>
          <field_length unit="byte">10</field_length>
          <Field_Statistics>
            <maximum>0</maximum>
            <minimum>0</minimum>
          </Field_Statistics>
        </Field_Character>
        <Field_Character>
          <name>CONFIGURATION_ADD</name>
          <field_number>9</field_number>
          <field_location unit="byte">99</field_location>
          <data_type>ASCII_Integer</data_type>
          <field_length unit="byte">1</field_length>
          <Field_Statistics>
            <maximum>0</maximum>
            <minimum>0</minimum>
          </Field_Statistics>
        </Field_Character>
        <Field_Character>
          <name>CONFIGURATION_SCALE</name>
          <field_number>10</field_number>
          <field_location unit="byte">101</field_location>
          <data_type>ASCII_Integer</data_type>
          <field_length unit="byte">1</field_length>
          <Field_Statistics>
            <maximum>0</maximum>
            <minimum>0</minimum>
          </Field_Statistics>
        </Field_Character>
        <Field_Character>
          <name>CONFIGURATION_COMPRESS</name>
          <field_number>11</field_number>
          <field_location unit="byte">103</field_location>
          <data_type>ASCII_Integer</data_type>
          <field_length unit="byte">1</field_length>
          <Field_Statistics>
            <maximum>0</maximum>
            <minimum>0</minimum>
          </Field_Statistics>
        </Field_Character>
        <Field_Character>
          <name>CONFIGURATION_DIFFERENCE</name>
          <field_number>12</field_number>
          <field_location unit="byte">105</field_location>
          <data_type>ASCII_Integer</data_type>
          <field_length unit="byte">1</field_length>
          <Field_Statistics>
            <maximum>0</maximum>
            <minimum>0</minimum>
          </Field_Statistics>
        </Field_Character>
        <Field_Character>
          <name>CONFIGURATION_DARK</name>
          <field_number>13</field_number>
          <field_location unit="byte">107</field_location>
          <data_type>ASCII_Integer</data_type>
          <field_length unit="byte">1</field_length>
          <Field_Statistics>
            <maximum>0</maximum>
            <minimum>0</minimum>
          </Field_Statistics>
        </Field_Character>
        <Field_Character>
          <name>CONTROL_SEGMENT</name>
          <field_number>14</field_number>
          <field_location unit="byte">109</field_location>
          <data_type>ASCII_NonNegative_Integer</data_type>
          <field_length unit="byte">10</field_length>
          <Field_Statistics>
            <maximum>0</maximum>
            <minimum>0</minimum>
          </Field_Statistics>
        </Field_Character>
        <Field_Character>
          <name>CONTROL_TRUNCATE</name>
          <field_number>15</field_number>
          <field_location unit="byte">120</field_location>
          <data_type>ASCII_NonNegative_Integer</data_type>
          <field_length unit="byte">10</field_length>
          <Field_Statistics>
            <maximum>0</maximum>
            <minimum>0</minimum>
          </Field_Statistics>
        </Field_Character>
        <Field_Character>
          <name>CONTROL_CUT</name>
          <field_number>16</field_number>
          <field_location unit="byte">131</field_location>
          <data_type>ASCII_NonNegative_Integer</data_type>
          <field_length unit="byte">10</field_length>
          <Field_Statistics>
            <maximum>0</maximum>
            <minimum>0</minimum>
          </Field_Statistics>
        </Field_Character>
        <Field_Character>
          <name>DETECTOR_GAIN</name>
          <field_number>17</field_number>
          <field_location unit="byte">142</field_location>
          <data_type>ASCII_Integer</data_type>
          <field_length unit="byte">1</field_length>
          <Field_Statistics>
            <maximum>0</maximum>
            <minimum>0</minimum>
          </Field_Statistics>
        </Field_Character>
        <Field_Character>
          <name>DETECTOR_EXPOSITION</name>
          <field_number>18</field_number>
          <field_location unit="byte">144</field_location>
          <data_type>ASCII_NonNegative_Integer</data_type>
          <field_length unit="byte">10</field_length>
          <Field_Statistics>
            <maximum>0</maximum>
            <minimum>0</minimum>
          </Field_Statistics>
        </Field_Character>
        <Field_Character>
          <name>DET_TEMPERATURE</name>
          <field_number>19</field_number>
          <field_location unit="byte">155</field_location>
          <data_type>ASCII_NonNegative_Integer</data_type>
          <field_length unit="byte">10</field_length>
          <Field_Statistics>
            <maximum>0</maximum>
            <minimum>0</minimum>
          </Field_Statistics>
        </Field_Character>
        <Field_Character>
          <name>ACCUMULATION</name>
          <field_number>20</field_number>
          <field_location unit="byte">166</field_location>
          <data_type>ASCII_NonNegative_Integer</data_type>
          <field_length unit="byte">10</field_length>
          <Field_Statistics>
            <maximum>0</maximum>
            <minimum>0</minimum>
          </Field_Statistics>
        </Field_Character>
        <Field_Character>
          <name>AOM_FREQUENCY</name>
          <field_number>21</field_number>
          <field_location unit="byte">177</field_location>
          <data_type>ASCII_NonNegative_Integer</data_type>
          <field_length unit="byte">10</field_length>
          <Field_Statistics>
            <maximum>403</maximum>
            <minimum>403</minimum>
          </Field_Statistics>
        </Field_Character>
        <Field_Character>
          <name>AOM_TEMPERATURE</name>
          <field_number>22</field_number>
          <field_location unit="byte">188</field_location>
          <data_type>ASCII_NonNegative_Integer</data_type>
          <field_length unit="byte">10</field_length>
          <Field_Statistics>
            <maximum>0</maximum>
            <minimum>0</minimum>
          </Field_Statistics>
        </Field_Character>
        <Field_Character>
          <name>STATUS</name>
          <field_number>23</field_number>
          <field_location unit="byte">199</field_location>
          <data_type>ASCII_NonNegative_Integer</data_type>
          <field_length unit="byte">10</field_length>
          <Field_Statistics>
            <maximum>0</maximum>
            <minimum>0</minimum>
          </Field_Statistics>
        </Field_Character>
        <Field_Character>
          <name>CRC</name>
          <field_number>24</field_number>
          <field_location unit="byte">210</field_location>
          <data_type>ASCII_NonNegative_Integer</data_type>
          <field_length unit="byte">10</field_length>
          <Field_Statistics>
            <maximum>40622</maximum>
            <minimum>40622</minimum>
          </Field_Statistics>
        </Field_Character>
      </Record_Character>
    </Table_Character>
  </File_Area_Observational>
  <File_Area_Observational>
    <File>
      <file_name>acs_raw_sc_nir_20181027T221352-20181027T223353-4140-1-1-EC.tab</file_name>
      <file_size unit="byte">2720</file_size>
      <md5_checksum>0f147356cd94cb586a353c6d488f4c7a</md5_checksum>
    </File>
    <Table_Character>
      <name>EC</name>
      <local_identifier>EC</local_identifier>
      <offset unit="byte">0</offset>
      <records>1</records>
      <record_delimiter>Carriage-Return Line-Feed</record_delimiter>
      <Record_Character>
        <fields>15</fields>
        <groups>1</groups>
        <record_length unit="byte">2720</record_length>
        <Field_Character>
          <name>INSTRUMENT</name>
          <field_number>1</field_number>
          <field_location unit="byte">1</field_location>
          <data_type>ASCII_NonNegative_Integer</data_type>
          <field_length unit="byte">10</field_length>
          <Field_Statistics>
            <maximum>0</maximum>
            <minimum>0</minimum>
          </Field_Statistics>
        </Field_Character>
        <Field_Character>
          <name>FRAME</name>
          <field_number>2</field_number>
          <field_location unit="byte">12</field_location>
          <data_type>ASCII_NonNegative_Integer</data_type>
          <field_length unit="byte">10</field_length>
          <Field_Statistics>
            <maximum>2</maximum>
            <minimum>2</minimum>
          </Field_Statistics>
        </Field_Character>
        <Field_Character>
          <name>OBT</name>
          <field_number>3</field_number>
          <field_location unit="byte">23</field_location>
          <data_type>ASCII_Integer</data_type>
          <field_length unit="byte">20</field_length>
          <Field_Statistics>
            <maximum>1375731720388608</maximum>
            <minimum>1375731720388608</minimum>
          </Field_Statistics>
        </Field_Character>
        <Field_Character>
          <name>PACKET_NUMBER</name>
          <field_number>4</field_number>
          <field_location unit="byte">44</field_location>
          <data_type>ASCII_NonNegative_Integer</data_type>
          <field_length unit="byte">10</field_length>
          <Field_Statistics>
            <maximum>2</maximum>
            <minimum>2</minimum>
          </Field_Statistics>
        </Field_Character>
        <Field_Character>
          <name>LABEL</name>
          <field_number>5</field_number>
          <field_location unit="byte">55</field_location>
          <data_type>ASCII_NonNegative_Integer</data_type>
          <field_length unit="byte">10</field_length>
          <Field_Statistics>
            <maximum>236</maximum>
            <minimum>236</minimum>
          </Field_Statistics>
        </Field_Character>
        <Field_Character>
          <name>FRAME_INDEX_RANGE</name>
          <field_number>6</field_number>
          <field_location unit="byte">66</field_location>
          <data_type>ASCII_NonNegative_Integer</data_type>
          <field_length unit="byte">10</field_length>
          <Field_Statistics>
            <maximum>0</maximum>
            <minimum>0</minimum>
          </Field_Statistics>
        </Field_Character>
        <Field_Character>
          <name>FRAME_INDEX_SERIES</name>
          <field_number>7</field_number>
          <field_location unit="byte">77</field_location>
          <data_type>ASCII_NonNegative_Integer</data_type>
          <field_length unit="byte">10</field_length>
          <Field_Statistics>
            <maximum>0</maximum>
            <minimum>0</minimum>
          </Field_Statistics>
        </Field_Character>
        <Field_Character>
          <name>COMPRESSION_SEGMENT</name>
          <field_number>8</field_number>
          <field_location unit="byte">88</field_location>
          <data_type>ASCII_NonNegative_Integer</data_type>
          <field_length unit="byte">10</field_length>
          <Field_Statistics>
            <maximum>0</maximum>
            <minimum>0</minimum>
          </Field_Statistics>
        </Field_Character>
        <Field_Character>
          <name>COMPRESSION_COMPRESS</name>
          <field_number>9</field_number>
          <field_location unit="byte">99</field_location>
          <data_type>ASCII_Integer</data_type>
          <field_length unit="byte">1</field_length>
          <Field_Statistics>
            <maximum>0</maximum>
            <minimum>0</minimum>
          </Field_Statistics>
        </Field_Character>
        <Field_Character>
          <name>COMPRESSION_SCALE</name>
          <field_number>10</field_number>
          <field_location unit="byte">101</field_location>
          <data_type>ASCII_NonNegative_Integer</data_type>
          <field_length unit="byte">10</field_length>
          <Field_Statistics>
            <maximum>0</maximum>
            <minimum>0</minimum>
          </Field_Statistics>
        </Field_Character>
        <Field_Character>
          <name>LINE_DARK</name>
          <field_number>11</field_number>
          <field_location unit="byte">112</field_location>
          <data_type>ASCII_Integer</data_type>
          <field_length unit="byte">1</field_length>
          <Field_Statistics>
            <maximum>0</maximum>
            <minimum>0</minimum>
          </Field_Statistics>
        </Field_Character>
        <Field_Character>
          <name>LINE_ROW</name>
          <field_number>12</field_number>
          <field_location unit="byte">114</field_location>
          <data_type>ASCII_NonNegative_Integer</data_type>
          <field_length unit="byte">10</field_length>
          <Field_Statistics>
            <maximum>100</maximum>
            <minimum>100</minimum>
          </Field_Statistics>
        </Field_Character>
        <Field_Character>
          <name>SIZE</name>
          <field_number>13</field_number>
          <field_location unit="byte">125</field_location>
          <data_type>ASCII_NonNegative_Integer</data_type>
          <field_length unit="byte">10</field_length>
          <Field_Statistics>
            <maximum>1280</maximum>
            <minimum>1280</minimum>
          </Field_Statistics>
        </Field_Character>
        <Group_Field_Character>
          <name>ROW_DATA</name>
          <repetitions>1280</repetitions>
          <fields>1</fields>
          <groups>0</groups>
          <group_location unit="byte">136</group_location>
          <group_length unit="byte">2560</group_length>
          <Field_Character>
            <name>ROW_DATA</name>
            <field_number>1</field_number>
            <field_location unit="byte">1</field_location>
            <data_type>ASCII_Numeric_Base16</data_type>
            <field_length unit="byte">2</field_length>
            <Field_Statistics>
              <maximum>95</maximum>
              <minimum>95</minimum>
            </Field_Statistics>
          </Field_Character>
        </Group_Field_Character>
        <Field_Character>
          <name>STATUS</name>
          <field_number>14</field_number>
          <field_location unit="byte">2697</field_location>
          <data_type>ASCII_NonNegative_Integer</data_type>
          <field_length unit="byte">10</field_length>
          <Field_Statistics>
            <maximum>0</maximum>
            <minimum>0</minimum>
          </Field_Statistics>
        </Field_Character>
        <Field_Character>
          <name>CRC</name>
          <field_number>15</field_number>
          <field_location unit="byte">2708</field_location>
          <data_type>ASCII_NonNegative_Integer</data_type>
          <field_length unit="byte">10</field_length>
          <Field_Statistics>
            <maximum>40622</maximum>
            <minimum>40622</minimum>
          </Field_Statistics>
        </Field_Character>
      </Record_Character>
    </Table_Character>
  </File_Area_Observational>
  <File_Area_Observational>
    <File>
      <file_name>acs_raw_sc_nir_20181027T221352-20181027T223353-4140-1-1-ED.tab</file_name>
      <file_size unit="byte">144</file_size>
      <md5_checksum>f238d93728666145a115e43d0e3676f3</md5_checksum>
    </File>
    <Table_Character>
      <name>ED</name>
      <local_identifier>ED</local_identifier>
      <offset unit="byte">0</offset>
      <records>1</records>
      <record_delimiter>Carriage-Return Line-Feed</record_delimiter>
      <Record_Character>
        <fields>12</fields>
        <groups>0</groups>
        <record_length unit="byte">144</record_length>
        <Field_Character>
          <name>INSTRUMENT</name>
          <field_number>1</field_number>
          <field_location unit="byte">1</field_location>
          <data_type>ASCII_NonNegative_Integer</data_type>
          <field_length unit="byte">10</field_length>
          <Field_Statistics>
            <maximum>0</maximum>
            <minimum>0</minimum>
          </Field_Statistics>
        </Field_Character>
        <Field_Character>
          <name>FRAME</name>
          <field_number>2</field_number>
          <field_location unit="byte">12</field_location>
          <data_type>ASCII_NonNegative_Integer</data_type>
          <field_length unit="byte">10</field_length>
          <Field_Statistics>
            <maximum>3</maximum>
            <minimum>3</minimum>
          </Field_Statistics>
        </Field_Character>
        <Field_Character>
          <name>OBT</name>
          <field_number>3</field_number>
          <field_location unit="byte">23</field_location>
          <data_type>ASCII_Integer</data_type>
          <field_length unit="byte">20</field_length>
          <Field_Statistics>
            <maximum>1375731724582912</maximum>
            <minimum>1375731724582912</minimum>
          </Field_Statistics>
        </Field_Character>
        <Field_Character>
          <name>PACKET_NUMBER</name>
          <field_number>4</field_number>
          <field_location unit="byte">44</field_location>
          <data_type>ASCII_NonNegative_Integer</data_type>
          <field_length unit="byte">10</field_length>
          <Field_Statistics>
            <maximum>3</maximum>
            <minimum>3</minimum>
          </Field_Statistics>
        </Field_Character>
        <Field_Character>
          <name>LABEL</name>
          <field_number>5</field_number>
          <field_location unit="byte">55</field_location>
          <data_type>ASCII_NonNegative_Integer</data_type>
          <field_length unit="byte">10</field_length>
          <Field_Statistics>
            <maximum>237</maximum>
            <minimum>237</minimum>
          </Field_Statistics>
        </Field_Character>
        <Field_Character>
          <name>FRAME_INDEX_RANGE</name>
          <field_number>6</field_number>
          <field_location unit="byte">66</field_location>
          <data_type>ASCII_NonNegative_Integer</data_type>
          <field_length unit="byte">10</field_length>
          <Field_Statistics>
            <maximum>0</maximum>
            <minimum>0</minimum>
          </Field_Statistics>
        </Field_Character>
        <Field_Character>
          <name>FRAME_INDEX_SERIES</name>
          <field_number>7</field_number>
          <field_location unit="byte">77</field_location>
          <data_type>ASCII_NonNegative_Integer</data_type>
          <field_length unit="byte">10</field_length>
          <Field_Statistics>
            <maximum>0</maximum>
            <minimum>0</minimum>
          </Field_Statistics>
        </Field_Character>
        <Field_Character>
          <name>DET_TEMPERATURE</name>
          <field_number>8</field_number>
          <field_location unit="byte">88</field_location>
          <data_type>ASCII_NonNegative_Integer</data_type>
          <field_length unit="byte">10</field_length>
          <Field_Statistics>
            <maximum>2212</maximum>
            <minimum>2212</minimum>
          </Field_Statistics>
        </Field_Character>
        <Field_Character>
          <name>AOM_TEMPERATURE</name>
          <field_number>9</field_number>
          <field_location unit="byte">99</field_location>
          <data_type>ASCII_NonNegative_Integer</data_type>
          <field_length unit="byte">10</field_length>
          <Field_Statistics>
            <maximum>0</maximum>
            <minimum>0</minimum>
          </Field_Statistics>
        </Field_Character>
        <Field_Character>
          <name>UNUSED_1</name>
          <field_number>10</field_number>
          <field_location unit="byte">110</field_location>
          <data_type>ASCII_NonNegative_Integer</data_type>
          <field_length unit="byte">10</field_length>
          <Field_Statistics>
            <maximum>0</maximum>
            <minimum>0</minimum>
          </Field_Statistics>
        </Field_Character>
        <Field_Character>
          <name>STATUS</name>
          <field_number>11</field_number>
          <field_location unit="byte">121</field_location>
          <data_type>ASCII_NonNegative_Integer</data_type>
          <field_length unit="byte">10</field_length>
          <Field_Statistics>
            <maximum>0</maximum>
            <minimum>0</minimum>
          </Field_Statistics>
        </Field_Character>
        <Field_Character>
          <name>CRC</name>
          <field_number>12</field_number>
          <field_location unit="byte">132</field_location>
          <data_type>ASCII_NonNegative_Integer</data_type>
          <field_length unit="byte">10</field_length>
          <Field_Statistics>
            <maximum>40933</maximum>
            <minimum>40933</minimum>
          </Field_Statistics>
        </Field_Character>
      </Record_Character>
    </Table_Character>
  </File_Area_Observational>
</Product_Observational>
