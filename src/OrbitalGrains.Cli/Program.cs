using OrbitalGrains.Cli;

return await Commands.InvokeAsync(CommandTree.Create(), args);
