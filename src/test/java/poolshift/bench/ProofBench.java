package poolshift.bench;

import java.util.List;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.LongStream;
import poolshift.proof.Excuse;
import poolshift.proof.Proof;
import poolshift.proof.Verdict;

/** {@code ./bench proof [--days N] [--from SEED]} runs many seeds; {@code --seed N} replays one with a trace. */
public final class ProofBench {

    private ProofBench() {}

    public static void main(String[] arguments) {
        ClassLoader.getSystemClassLoader().setPackageAssertionStatus("poolshift", true);
        List<String> words = List.of(arguments);
        Verdict verdict = new Verdict();
        long seeds = 1;
        if (words.contains("--seed")) {
            verdict.add(Proof.run(option(words, "--seed", 0), System.out::println));
            verdict.breaches().forEach(System.out::println);
        } else {
            seeds = (option(words, "--days", 10_000) + Proof.DAYS_A_SEED - 1) / Proof.DAYS_A_SEED;
            runAll(option(words, "--from", Proof.FIRST_SEED_WITH_EVENTS), seeds, verdict);
        }
        System.out.println("| What | Count |\n|---|---:|");
        System.out.println("| fleet-days | " + seeds * Proof.DAYS_A_SEED + " |");
        verdict.counts().forEach((what, count) -> System.out.println("| " + what + " | " + count + " |"));
        System.out.println("| rules broken | " + verdict.breaches().size() + " |");
        System.out.println("\n| Excused | Count |\n|---|---:|");
        for (Excuse excuse : Excuse.values()) {
            System.out.println("| " + excuse.reason + " | " + verdict.excuses().getOrDefault(excuse, 0L) + " |");
        }

        System.exit(verdict.breaches().isEmpty() ? 0 : 1);
    }

    /** Each core takes the next seed. Breaches and progress go to standard error as they come. */
    private static void runAll(long firstSeed, long seeds, Verdict total) {
        AtomicLong taken = new AtomicLong();
        AtomicLong days = new AtomicLong();
        LongStream.range(0, seeds).parallel().forEach(unused -> {
            Verdict verdict = Proof.run(firstSeed + taken.getAndIncrement(), null);
            synchronized (total) {
                total.add(verdict);
                verdict.breaches().forEach(System.err::println);
                if (days.addAndGet(Proof.DAYS_A_SEED) % 1000 == 0) {
                    System.err.println(days + " fleet-days");
                }
            }
        });
    }

    private static long option(List<String> words, String name, long otherwise) {
        int at = words.indexOf(name);
        if (at >= 0 && (at + 1 == words.size() || !words.get(at + 1).matches("\\d{1,15}"))) {
            System.err.println(name + " takes a whole number");
            System.exit(2);
        }
        return at < 0 ? otherwise : Long.parseLong(words.get(at + 1));
    }
}
