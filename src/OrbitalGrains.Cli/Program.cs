using OrbitalGrains.Cli;

return await Commands.InvokeAsync(CommandTree.Create(), args);

// ASP.NET Core's generator would make it public.
internal static partial class Program;
