using System.Runtime.InteropServices;

namespace OrbitalGrains.Cli.Terminal;

/// <summary>.NET drops what is written to a closed pipe and says nothing, so a command would outlast its <c>| head</c>.</summary>
internal static class OutputPipe
{
    private const int StandardOutput = 1;
    private const int Eintr = 4;

    /// <summary>Is cancelled when the program that reads standard output has left.</summary>
    public static CancellationToken Closed { get; } = Watch();

    private static CancellationToken Watch()
    {
        if (!Console.IsOutputRedirected || !OperatingSystem.IsLinux())
        {
            return CancellationToken.None;
        }

        var closed = new CancellationTokenSource();
        var watcher = new Thread(() =>
        {
            // Asked for no event, poll returns only on an error or a hang-up.
            var output = new PollEntry(StandardOutput, Wanted: 0, Found: 0);
            int ready;
            do
            {
                ready = Poll(ref output, 1, Timeout.Infinite);
            }
            while (ready < 0 && Marshal.GetLastPInvokeError() == Eintr);

            if (ready > 0)
            {
                closed.Cancel();
            }
        });
        watcher.IsBackground = true;
        watcher.Start();
        return closed.Token;
    }

    [DllImport("libc", EntryPoint = "poll", SetLastError = true)]
    private static extern int Poll(ref PollEntry entry, nuint count, int timeoutMs);

    private record struct PollEntry(int Descriptor, short Wanted, short Found);
}
