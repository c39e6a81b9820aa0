<?xml version="1.0" encoding="UTF-8" standalone="yes"?>
<!-- A button's id names its macro in buttons.py. Its tag says what XlmodelButtons.bas asks for first. -->
<customUI xmlns="http://schemas.microsoft.com/office/2009/07/customui">
  <ribbon>
    <tabs>
      <tab id="xlmodel" label="xlmodel" keytip="XM">
        <group id="model" label="Model">
          <button id="recalculate" label="Recalculate" size="large" imageMso="CalculateNow" keytip="R"
            onAction="XlmodelPressed"
            supertip="Calculate the whole model in this workbook, unsaved edits included, and refresh its output sheets."/>
          <button id="check" label="Check inputs" size="large" imageMso="ErrorChecking" keytip="K"
            onAction="XlmodelPressed"
            supertip="List every problem in the inputs, with a link to each cell. Nothing is calculated."/>
        </group>
        <group id="studies" label="Studies">
          <button id="explain" label="Explain" size="large" imageMso="TracePrecedents" keytip="X"
            onAction="XlmodelPressed"
            supertip="Show where the charge of the generator, site, node or zone in the selected row comes from."/>
          <menu id="compare" label="Compare" size="large" imageMso="ViewSideBySide" keytip="P"
            supertip="Show what moved, and why, since an earlier workbook or under another methodology.">
            <button id="compare_workbook" label="With an earlier workbook..." onAction="XlmodelPressed"
              tag="open:Choose the earlier workbook"/>
            <menuSeparator id="methodologies" title="Under another TNUoS methodology"/>
            <button id="compare_current" label="Current" onAction="XlmodelPressed"/>
            <button id="compare_status_quo" label="Status quo, before CMP213" onAction="XlmodelPressed"/>
            <button id="compare_cmp213_original" label="CMP213 Original" onAction="XlmodelPressed"/>
            <button id="compare_cmp213_diversity_1" label="CMP213 Diversity 1" onAction="XlmodelPressed"/>
            <button id="compare_cmp213_diversity_2" label="CMP213 Diversity 2" onAction="XlmodelPressed"/>
            <button id="compare_cmp213_diversity_3" label="CMP213 Diversity 3" onAction="XlmodelPressed"/>
          </menu>
          <button id="connect" label="Connect" size="large" imageMso="DatabaseRelationships" keytip="C"
            onAction="XlmodelPressed"
            supertip="Price the generator or load on the New connection sheet at each candidate node."/>
          <button id="sweep" label="Sweep" size="large" imageMso="WhatIfAnalysisMenu" keytip="S"
            onAction="XlmodelPressed"
            supertip="Run the cases on the Sweep scenarios, Sweep uncertainties and Planned projects sheets."/>
        </group>
        <group id="files" label="Files">
          <menu id="new" label="New model" size="large" imageMso="FileNew" keytip="N"
            supertip="Start a workbook filled with an example, ready to edit.">
            <button id="new_tnuos" label="TNUoS tariffs" onAction="XlmodelPressed" tag="save:tnuos.xlsx"/>
            <button id="new_edcm" label="EDCM tariffs" onAction="XlmodelPressed" tag="save:edcm.xlsx"/>
            <button id="new_edcm_network" label="EDCM tariffs from a network" onAction="XlmodelPressed"
              tag="save:edcm-network.xlsx"/>
            <button id="new_lric" label="LRIC load flow" onAction="XlmodelPressed" tag="save:lric.xlsx"/>
            <button id="new_expansion" label="Expansion constant" onAction="XlmodelPressed" tag="save:expansion.xlsx"/>
          </menu>
          <button id="export" label="Export to CSV" size="large" imageMso="ExportTextFile" keytip="E"
            onAction="XlmodelPressed" tag="save:Name for a new folder"
            supertip="Write the inputs to a folder of CSV files, with freshly calculated results in a folder inside it."/>
        </group>
        <group id="support" label="Support">
          <button id="self_test" label="Self-test" size="large" imageMso="AcceptInvitation" keytip="T"
            onAction="XlmodelPressed"
            supertip="Try reading, writing, charts and every cell function in a new workbook, and report what works."/>
          <button id="help" label="Help" size="large" imageMso="Help" keytip="H"
            onAction="XlmodelPressed"
            supertip="What each button does, and a workbook showing each cell function at work."/>
        </group>
      </tab>
    </tabs>
  </ribbon>
</customUI>
