<customUI xmlns="http://schemas.microsoft.com/office/2006/01/customui">
  <ribbon>
    <tabs>
      <tab id="itbTab" label="In the Black" keytip="IB">
        <group id="itbModel" label="Model">
          <menu id="itbNew" label="New from template" size="large" imageMso="FileNew"
                supertip="Open a new workbook with a model table to fill in."/>
          <button id="itbCheck" tag="check" label="Check model" size="large" imageMso="ErrorChecking"
                  onAction="InTheBlack_OnButton"
                  supertip="Say how the table was read, or select the cell that is wrong."/>
        </group>
        <group id="itbAnalyse" label="Analyse">
          <button id="itbBreakeven" tag="breakeven" label="Break-even" size="large" imageMso="ChartTrendline"
                  onAction="InTheBlack_OnButton"
                  supertip="Find when the deal turns profitable, and what to make then."/>
          <button id="itbSweep" tag="sweep" label="Time sweep" size="large" imageMso="TableInsert"
                  onAction="InTheBlack_OnButton"
                  supertip="Show the best mix and profit over time, with each time at which the plan changes."/>
          <button id="itbBases" tag="bases" label="Optimal bases" size="large" imageMso="ChartTypeAreaInsertGallery"
                  onAction="InTheBlack_OnButton"
                  supertip="Map which plan is best at each spend on marketing and on capacity."/>
          <button id="itbInvestment" tag="investment" label="Best investment" size="large" imageMso="AccountingFormat"
                  onAction="InTheBlack_OnButton"
                  supertip="Split the budget between marketing, capacity and efficiency for the most profit."/>
          <button id="itbRisk" tag="risk" label="Risk" size="large" imageMso="WhatIfAnalysisMenu"
                  onAction="InTheBlack_OnButton"
                  supertip="Show what moves the break-even time, the odds at delivery, and the spend it would take."/>
        </group>
        <group id="itbShare" label="Share">
          <button id="itbReport" tag="report" label="Save report" size="large" imageMso="FileSaveAs"
                  onAction="InTheBlack_OnButton"
                  supertip="Save the whole analysis as a workbook that needs no add-in."/>
          <button id="itbFreeze" tag="freeze" label="Freeze values" imageMso="PasteValues"
                  onAction="InTheBlack_OnButton"
                  supertip="Replace this workbook's In the Black formulas with their values, for readers without the add-in."/>
          <button id="itbRepair" tag="repair" label="Repair links" imageMso="RefreshAll"
                  onAction="InTheBlack_OnButton"
                  supertip="Connect formulas that show #NAME? or a file path to the add-in on this computer."/>
          <button id="itbHelp" tag="help" label="Help" imageMso="Help"
                  onAction="InTheBlack_OnButton"
                  supertip="Open a sheet that explains the buttons and formulas."/>
        </group>
      </tab>
    </tabs>
  </ribbon>
</customUI>
