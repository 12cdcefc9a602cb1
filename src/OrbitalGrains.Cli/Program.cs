using System.CommandLine;
using OrbitalGrains.Cli;
using OrbitalGrains.Cli.Access;
using OrbitalGrains.Cli.Cataloguing;
using OrbitalGrains.Cli.Fleets;
using OrbitalGrains.Cli.Live;
using OrbitalGrains.Cli.Running;
using OrbitalGrains.Cli.Serving;

var orbital = new RootCommand("Plans compute jobs across a satellite constellation, and runs them through failures.")
{
    RunCommand.Create(),
    PlanCommand.Create(),
    ServeCommand.Create(),
    KeysCommand.Create(),
    CatalogCommand.Create(),
    AgentCommand.Create(),
    ResultsCommand.Create(),
    FleetCommands.Create(),
};

return await Commands.InvokeAsync(orbital, args);
