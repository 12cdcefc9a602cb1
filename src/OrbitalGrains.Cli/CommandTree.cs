using System.CommandLine;
using OrbitalGrains.Cli.Access;
using OrbitalGrains.Cli.Cataloguing;
using OrbitalGrains.Cli.Deployments;
using OrbitalGrains.Cli.Fleets;
using OrbitalGrains.Cli.Live;
using OrbitalGrains.Cli.Running;
using OrbitalGrains.Cli.Serving;
using OrbitalGrains.Cli.Usage;

namespace OrbitalGrains.Cli;

internal static class CommandTree
{
    private const string Purpose = "Plans compute jobs across a satellite constellation, and runs them through failures.";

    public static Command Create() => new RootCommand(Purpose)
    {
        ExamplesCommand.Create(),
        RunCommand.Create(),
        PlanCommand.Create(),
        ServeCommand.Create(),
        SubmitCommand.Create(),
        ListCommand.Create(),
        ControlCommands.Watch(),
        ControlCommands.Cancel(),
        ControlCommands.Resume(),
        ResultsCommand.Create(),
        CatalogCommand.Create(),
        FleetCommands.Create(),
        AgentCommand.Create(),
        KeysCommand.Create(),
    }.WithHelp().WithExamples("examples wildfire | orbital run -", "examples wildfire > job.json", "serve", "submit job.json --watch");
}
